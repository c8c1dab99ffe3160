import { UserError } from "./user-error.js";

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 } as const;

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)}ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m${String(seconds % 60).padStart(2, "0")}s`;
  return `${Math.floor(seconds / 3600)}h${String(Math.floor(seconds / 60) % 60).padStart(2, "0")}m`;
}

/** `2026-12-21 14:05`, in the local time zone. */
export function formatTime(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace("T", " ");
}

export function formatAge(iso: string, now = Date.now()): string {
  const ms = now - Date.parse(iso);
  const unit = (["d", "h", "m"] as const).find((name) => ms >= UNIT_MS[name]);
  return unit ? `${Math.floor(ms / UNIT_MS[unit])}${unit} ago` : "just now";
}

/** Milliseconds in `90s`, `30m`, `2h`, `7d` or `1w`; `undefined` for other text. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit] = /^(\d{1,5}(?:\.\d+)?) ?([smhdw])$/.exec(text.trim()) ?? [];
  return amount ? Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS] : undefined;
}

/** An ISO time from an age such as `2h`, or a date with an optional time, which is local unless it names a zone. */
export function parseTime(text: string, now = Date.now()): string {
  const age = parseDuration(text);
  if (age !== undefined) return new Date(now - age).toISOString();
  const [, day, clock = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d.*))?$/.exec(text.trim()) ?? [];
  const time = new Date(`${day}T${clock}`);
  // `Date` rolls 31 February over into March.
  if (Number.isNaN(time.getTime()) || new Date(`${day}T00:00Z`).toISOString().slice(0, 10) !== day) {
    throw new UserError(`"${text}" is not a time; use an age such as 30m, 2h or 7d, or a date such as 2026-12-21.`);
  }
  return time.toISOString();
}
