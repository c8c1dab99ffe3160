import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Runtime, Session } from "@tracenote/connector";
import { listDir, readCache } from "@tracenote/state";
import { alertRulesOf } from "../config/settings.js";
import { admit, FRESH_MS, type Ledger, readLedger, saveLedger } from "./alert-ledger.js";
import { alertQueue } from "./alert-queue.js";
import { type ChannelRef, configChannels, envChannels, notedChannelsDir } from "./channels.js";
import { findAlerts, type StuckOn } from "./find-alerts.js";

/** Puts each new alert in the outbox. It is queued before it is noted as seen, so a crash can repeat one but not lose it. */
export function queueAlerts(
  sessions: readonly Session[],
  { home, env }: Runtime,
  stuckOn?: StuckOn,
  now = Date.now(),
): void {
  let ledger: Ledger | undefined;
  let hasChanged = false;
  for (const session of sessions) {
    const rules = alertRulesOf(session.config);
    if (rules.length === 0) continue;
    const ofEnv = readCache<ChannelRef[]>(join(notedChannelsDir(home), `${session.id}.json`)) ?? envChannels(env);
    const channels = [...configChannels(session.config), ...ofEnv];
    if (channels.length === 0) continue;

    for (const { alert, rule } of findAlerts(session, rules, stuckOn)) {
      if (now - Date.parse(alert.time) > FRESH_MS) continue;
      ledger ??= readLedger(home);
      for (const channel of channels.filter(({ name }) => rule.to?.includes(name) ?? true)) {
        const name = channel.name + (channel.variant ? "$" : "");
        if (ledger.seen[`${alert.id} ${name}`]) continue;
        const admitted = admit(ledger, alert, name, rule.max_per_hour, now);
        if (admitted) alertQueue(home, channel).put(JSON.stringify(admitted), alert.id);
        ledger.seen[`${alert.id} ${name}`] = now;
        hasChanged = true;
      }
    }
  }
  if (ledger && hasChanged) saveLedger(home, ledger, now);
  forgetOldSessions(notedChannelsDir(home), now);
}

function forgetOldSessions(folder: string, now: number): void {
  for (const name of listDir(folder)) {
    const writtenAt = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? now;
    if (now - writtenAt > 3 * FRESH_MS) rmSync(join(folder, name), { force: true });
  }
}
