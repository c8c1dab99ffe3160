import { join } from "node:path";
import { readCache, writeAtomic } from "@tracenote/state";
import type { Alert } from "./alert.js";

const LEDGER_VERSION = 1;
const HOUR_MS = 3_600_000;
/** What happened longer ago than this raises no alert, so it need not be remembered. */
export const FRESH_MS = 24 * HOUR_MS;

/** Which alerts have been dealt with, and how many went out lately. Only the holder of the catch-up lock writes it. */
export interface Ledger {
  version: number;
  /** When each was first seen, by its id and channel. */
  seen: Record<string, number>;
  /** By channel and kind. */
  rates: Record<string, { sent: number[]; leftOut: number }>;
}

const ledgerPath = (home: string) => join(home, "alerts", "ledger.json");

export function readLedger(home: string): Ledger {
  const ledger = readCache<Partial<Ledger>>(ledgerPath(home));
  if (Number(ledger?.version) > LEDGER_VERSION) {
    throw new Error(
      `${ledgerPath(home)} is from a newer version of Tracenote, and is left as it is; upgrade to send alerts.`,
    );
  }
  return { version: LEDGER_VERSION, seen: ledger?.seen ?? {}, rates: ledger?.rates ?? {} };
}

export function saveLedger(home: string, ledger: Ledger, now: number): void {
  // Kept for longer than an alert is fresh: a stuck thread stays stuck, and should be told of once.
  const seen = Object.fromEntries(Object.entries(ledger.seen).filter(([, at]) => now - at < 3 * FRESH_MS));
  writeAtomic(ledgerPath(home), JSON.stringify({ ...ledger, seen }));
}

/** Counts an alert against its channel's limit. Gives it as it should be sent, or `undefined` if it is left out. */
export function admit(
  { rates }: Ledger,
  alert: Alert,
  channel: string,
  maxPerHour: number,
  now: number,
): Alert | undefined {
  // By kind, so that a run of failing tests cannot crowd out a deny.
  const key = `${channel} ${alert.kind}`;
  const { leftOut = 0, sent: before = [] } = rates[key] ?? {};
  const sent = before.filter((at) => Math.abs(now - at) < HOUR_MS);
  const isOver = sent.length >= maxPerHour;
  rates[key] = isOver ? { sent, leftOut: leftOut + 1 } : { sent: [...sent, now], leftOut: 0 };
  return isOver
    ? undefined
    : { ...alert, left_out: leftOut || undefined, at_limit: sent.length + 1 === maxPerHour || undefined };
}
