import { renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { defaultRedactor, type Redactor } from "@tracenote/redact";
import { appendRecords, errorMessage } from "./files.js";
import { isoTime } from "./iso-time.js";
import { readRecords } from "./read-records.js";

/** `faults` is what went wrong on our side; `replies` is what each hook answered. */
export type LogName = "faults" | "replies";

export interface LogEntry {
  at: string;
  /** Who wrote it, such as `hook copilot preToolUse`. */
  source: string;
  message: string;
}

/** Each log keeps this much, and as much again in one older file. */
const MAX_LOG_BYTES = 1024 * 1024;
const MAX_MESSAGE = 4000;

export function logPath(home: string, name: LogName): string {
  return join(home, "logs", `${name}.jsonl`);
}

/** Adds a redacted line to a log. Never throws; `false` means that it could not be written. */
export function writeLog(
  home: string,
  name: LogName,
  source: string,
  message: string,
  redactor: Redactor = defaultRedactor,
): boolean {
  try {
    const path = logPath(home, name);
    if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) renameSync(path, `${path}.old`);
    const entry: LogEntry = {
      at: isoTime(Date.now()),
      source: redactor.preview(source, 100),
      message: message && redactor.preview(message, MAX_MESSAGE),
    };
    appendRecords(path, [entry]);
    return true;
  } catch {
    return false;
  }
}

/** Notes a fault of ours for `tracenote doctor`. Never throws. */
export function logFault(home: string, source: string, error: unknown, redactor?: Redactor): boolean {
  return writeLog(home, "faults", source, errorMessage(error), redactor);
}

/** Oldest first. */
export function readLog(home: string, name: LogName): LogEntry[] {
  const path = logPath(home, name);
  return [...readRecords(`${path}.old`), ...readRecords(path)].flatMap(({ value }) =>
    value ? [value as LogEntry] : [],
  );
}
