// A hash table on disk: a hook reads one key with two small reads, however many there are.
// It is a header of offsets, then each bucket as JSON. It can always be made again, so a damaged one reads as empty.
import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { digest, ifPresent, writeAtomic } from "@tracenote/state";

const BUCKETS = 32_768;
const HEADER_BYTES = (BUCKETS + 1) * 4;

const bucketOf = (key: string) => Number.parseInt(digest(key).slice(0, 8), 16) % BUCKETS;

export function writeTable(path: string, entries: Iterable<[string, unknown]>): void {
  const buckets: [string, unknown][][] = [];
  for (const entry of entries) {
    const bucket = bucketOf(entry[0]);
    buckets[bucket] ??= [];
    buckets[bucket].push(entry);
  }
  const header = Buffer.alloc(HEADER_BYTES);
  const bodies: string[] = [];
  let offset = HEADER_BYTES;
  for (let i = 0; i <= BUCKETS; i++) {
    header.writeUInt32LE(offset, i * 4);
    const body = buckets[i] ? JSON.stringify(buckets[i]) : "";
    bodies.push(body);
    offset += Buffer.byteLength(body);
  }
  writeAtomic(path, Buffer.concat([header, Buffer.from(bodies.join(""))]));
}

export interface Table {
  get(key: string): unknown;
  close(): void;
}

/** The file is opened at the first `get`, and stays the same one until `close`, even if it is replaced meanwhile. */
export function openTable(path: string): Table {
  let file: { fd?: number } | undefined;
  return {
    get(key) {
      file ??= { fd: existsSync(path) ? ifPresent(() => openSync(path, "r")) : undefined };
      if (file.fd === undefined) return undefined;
      try {
        const bounds = new Uint32Array(2);
        readSync(file.fd, bounds, 0, 8, bucketOf(key) * 4);
        const [start = 0, end = 0] = bounds;
        if (end <= start || end - start > 64 * 1024 * 1024) return undefined;
        const body = Buffer.allocUnsafe(end - start);
        const text = body.toString("utf8", 0, readSync(file.fd, body, 0, body.length, start));
        return (JSON.parse(text) as [string, unknown][]).find(([name]) => name === key)?.[1];
      } catch {
        return undefined;
      }
    },
    close() {
      if (file?.fd !== undefined) closeSync(file.fd);
      file = undefined;
    },
  };
}
