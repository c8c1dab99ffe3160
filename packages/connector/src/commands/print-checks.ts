import { printableLine } from "@tracenote/redact";
import { screenOf, type Tone } from "@tracenote/terminal";
import type { Check } from "../doctor/check.js";

const TONES: Record<Check["level"], Tone> = { ok: "green", note: "dim", warning: "yellow", problem: "red" };

export function printChecks(checks: readonly Check[]): void {
  const { paint } = screenOf();
  for (const { level, message, fix } of checks) {
    console.log(`${paint(TONES[level], level.padEnd(9))} ${printableLine(message)}`);
    if (fix) console.log(`${" ".repeat(10)}${printableLine(fix)}`);
  }
}
