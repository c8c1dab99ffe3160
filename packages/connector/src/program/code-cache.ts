// V8's compiled form of the hook's bundle, kept in the state folder: compiling takes longer than the hook's own work.
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest, listDir, writeAtomic } from "@tracenote/state";

const PREFIX = "code-";
const UNUSED_AFTER_MS = 7 * 86_400_000;

export interface CodeCache {
  /** V8 compiles only the functions that have run. These name the kinds of run that the code covers. */
  covers: string[];
  code: Buffer;
}

/**
 * V8 checks no more of the source than its length, so the name must tell one bundle from another.
 * Each event has a file of its own, and loads only the functions that it uses.
 */
export function codeCachePath(home: string, bundleHash: string, event: string): string {
  const runtime = digest([process.version, process.arch, process.env.NODE_OPTIONS, event].join());
  return join(home, "cache", `${PREFIX}${bundleHash}-${runtime}`);
}

/** The code is stored twice. V8 would crash on a damaged copy, and comparing two is far quicker than a checksum. */
export function readCodeCache(path: string): CodeCache | undefined {
  try {
    if (!existsSync(path)) return undefined;
    const bytes = readFileSync(path);
    // Node would first have to compile Buffer's own `indexOf`.
    const start = Uint8Array.prototype.indexOf.call(bytes, 10) + 1;
    const middle = start + ((bytes.length - start) >> 1);
    const code = bytes.subarray(start, middle);
    return code.equals(bytes.subarray(middle))
      ? { covers: bytes.toString("utf8", 0, start - 1).split("\t"), code }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Also removes those of other releases, once they are old. Never throws. */
export function saveCodeCache(path: string, { covers, code }: CodeCache): void {
  try {
    writeAtomic(path, Buffer.concat([Buffer.from(`${covers.join("\t")}\n`), code, code]));
    for (const name of listDir(dirname(path))) {
      const other = join(dirname(path), name);
      if (name.startsWith(PREFIX) && Date.now() - statSync(other).mtimeMs > UNUSED_AFTER_MS) rmSync(other);
    }
  } catch {
    // The next hook compiles for itself.
  }
}
