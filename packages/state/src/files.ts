import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { makePrivateDir } from "./home.js";

const PRIVATE = 0o600;

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, and gives `undefined` if what it reads does not exist. */
export function ifPresent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

// In a hook, an exception costs ten times as much as asking first.
export function readIfPresent(path: string): Buffer | undefined {
  return existsSync(path) ? ifPresent(() => readFileSync(path)) : undefined;
}

/** The names in a folder; none if it does not exist. */
export function listDir(path: string): string[] {
  return ifPresent(() => readdirSync(path)) ?? [];
}

/** A file of ours that can be made again. Missing and damaged both give `undefined`. */
export function readCache<T>(path: string): T | undefined {
  try {
    return existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as T) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Appends records as JSON lines in one write, which keeps concurrent writers apart on a local disk.
 * The write also starts with a line break, so that a line torn by a crash or a full disk spoils no later one.
 */
export function appendRecords(path: string, records: readonly unknown[]): void {
  const text = `\n${records.map((record) => JSON.stringify(record)).join("\n")}\n`;
  inFolder(path, () => appendFileSync(path, text, { mode: PRIVATE }));
}

/** Replaces a file so that a reader sees the old content or the new, never a part. */
export function writeAtomic(path: string, content: string | Uint8Array, mode = PRIVATE): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    inFolder(path, () => writeFileSync(draft, content, { mode }));
    renameSync(draft, path);
  } catch (error) {
    ifPresent(() => rmSync(draft));
    throw error;
  }
}

/** Creates a file unless it exists. Of many processes that try at once, exactly one gets `true`. */
export function createOnce(path: string, content = ""): boolean {
  try {
    inFolder(path, () => writeFileSync(path, content, { flag: "wx", mode: PRIVATE }));
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

/** Creates an empty file, or moves its modification time to now. */
export function touch(path: string): void {
  inFolder(path, () => writeFileSync(path, "", { mode: PRIVATE }));
}

/** Makes the folder if it is missing, also if it goes just before the write. */
export function inFolder(path: string, write: () => void): void {
  try {
    if (!existsSync(dirname(path))) makePrivateDir(dirname(path));
    write();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    makePrivateDir(dirname(path));
    write();
  }
}
