import { rmSync } from "node:fs";
import { join } from "node:path";
import { errorMessage, isDisabled, logPath, readLog, writeAtomic } from "@tracenote/state";
import { formatAge } from "@tracenote/terminal";
import { outboxStatus } from "@tracenote/transport";
import { loadConfig } from "../config/load-config.js";
import { isOwnFolder, spareLogHome } from "../hook/fault-log.js";
import { newerJournalsWarning } from "../journal/newer-journals.js";
import { isPaused } from "../journal/pauses.js";
import type { Runtime } from "../program/feature.js";
import { configuredDestination } from "../worker/recorded-destination.js";
import type { Check } from "./check.js";

const FAULT_DAYS = 7;
const FAULTS_SHOWN = 5;

export function checkRecording(runtime: Runtime, root: string | undefined): Check[] {
  return [
    ...checkHome(runtime),
    ...checkSettings(runtime, root),
    lastEvent(runtime),
    ...checkFaults(runtime),
    ...checkOutbox(runtime),
  ];
}

function checkHome({ name, home, env }: Runtime): Check[] {
  const checks: Check[] = [];
  try {
    const probe = join(home, `probe-${process.pid}`);
    // An empty file would fit on a full disk.
    writeAtomic(probe, "probe");
    rmSync(probe);
    checks.push({ level: "ok", message: `Sessions are recorded in ${home}.` });
  } catch (error) {
    const fix = "Make it writable, free some space, or set TRACENOTE_HOME to another folder.";
    checks.push({ level: "problem", message: `${home} cannot be written: ${errorMessage(error)}`, fix });
  }
  if (isPaused(home))
    checks.push({ level: "warning", message: "Recording is paused.", fix: `Run \`${name} unpause\`.` });
  if (isDisabled(env))
    checks.push({ level: "warning", message: "TRACENOTE_DISABLED turns recording off.", fix: "Unset it." });
  const newer = newerJournalsWarning(home);
  if (newer) checks.push({ level: "warning", message: newer });
  return checks;
}

function checkSettings({ home, env, checker }: Runtime, root: string | undefined): Check[] {
  const config = loadConfig(home, root, env, checker);
  const checks = config.problems.map(
    (message): Check => ({ level: "problem", message, fix: "Correct it. The other settings still apply." }),
  );
  try {
    const destination = configuredDestination(config, env);
    if (destination) checks.push({ level: "ok", message: `Traces are also sent to ${destination.endpoint}.` });
  } catch (error) {
    checks.push({
      level: "problem",
      message: errorMessage(error),
      fix: "Correct the endpoint's settings. Until then, traces stay on this machine.",
    });
  }
  return checks;
}

function lastEvent({ home }: Runtime): Check {
  const last = isReadable(home) ? readLog(home, "replies").at(-1) : undefined;
  if (last)
    return {
      level: "ok",
      message: `Last event: ${last.source}, ${formatAge(last.at)}. Replies are logged in ${logPath(home, "replies")}.`,
    };
  const fix = "Send an agent a prompt in this repo. One that was running before `init` needs a restart.";
  return { level: "warning", message: "No hook event has been seen yet.", fix };
}

function checkFaults({ home, env }: Runtime): Check[] {
  const since = new Date(Date.now() - FAULT_DAYS * 86_400_000).toISOString();
  const spare = spareLogHome(env);
  const checks = [home, ...(isOwnFolder(spare) ? [spare] : [])].filter(isReadable).flatMap((folder) => {
    const faults = readLog(folder, "faults").filter(({ at }) => at >= since);
    const shown = [...new Map(faults.map((fault) => [fault.source + fault.message, fault])).values()]
      .sort((a, b) => b.at.localeCompare(a.at))
      .slice(0, FAULTS_SHOWN);
    return shown.map(
      ({ at, source, message }, i): Check => ({
        level: "warning",
        message: `${source}, ${formatAge(at)}: ${message}`,
        fix:
          i === shown.length - 1
            ? `The agent was not affected. All ${faults.length} are in ${logPath(folder, "faults")}; delete it once their cause is mended.`
            : undefined,
      }),
    );
  });
  return checks.length > 0 ? checks : [{ level: "ok", message: `No faults in the last ${FAULT_DAYS} days.` }];
}

function checkOutbox({ name, home }: Runtime): Check[] {
  return outboxStatus(home).flatMap(({ kind, endpoint, pending, lastError, dropped, dropReason }) => {
    const checks: Check[] = [];
    const why = (reason: string | undefined) => (reason ? `: ${reason}` : ".");
    if (pending > 0)
      checks.push({
        level: "warning",
        message: `${pending} ${kind} wait for ${endpoint}${why(lastError)}`,
        fix: `Run \`${name} flush\`.`,
      });
    if (dropped > 0)
      checks.push({
        level: "warning",
        message: `${dropped} ${kind} for ${endpoint} were given up on${why(dropReason)}`,
      });
    return checks;
  });
}

function isReadable(home: string): boolean {
  try {
    readLog(home, "faults");
    return true;
  } catch {
    return false;
  }
}
