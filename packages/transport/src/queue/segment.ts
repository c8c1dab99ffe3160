// A segment is one file of a queue: a header line, then a record a line.
// `<id>.open` is being appended to. `<id>.<n>.jsonl` is sealed, and its first n records have been settled:
// progress is a rename, which needs no free space and cannot be torn.
import { randomBytes } from "node:crypto";
import { listDir } from "@tracenote/state";

export const OUTBOX_VERSION = 1;

export interface Segment {
  id: string;
  name: string;
  isOpen: boolean;
  settled: number;
}

export interface SegmentContent {
  header: string;
  version: number;
  context: unknown;
  records: Buffer[];
}

let writer: string | undefined;
let sequence = 0;

/** Ids sort by age. */
export function newSegmentId(): string {
  writer ??= randomBytes(6).toString("hex");
  return `${String(Date.now()).padStart(14, "0")}-${String(sequence++).padStart(8, "0")}-${writer}`;
}

export function isWrittenHere({ id }: Segment): boolean {
  return writer !== undefined && id.includes(writer);
}

export const openName = (id: string) => `${id}.open`;
export const sealedName = (id: string, settled = 0) => `${id}.${settled}.jsonl`;

export function listSegments(dir: string): Segment[] {
  return listDir(dir)
    .sort()
    .flatMap((name) => {
      const [, id, settled] = /^(\d[\w-]*)\.(?:open|(\d+)\.jsonl)$/.exec(name) ?? [];
      return id ? [{ id, name, isOpen: settled === undefined, settled: Number(settled ?? 0) }] : [];
    });
}

export function segmentHeader(context: unknown): string {
  return `${JSON.stringify({ outbox_version: OUTBOX_VERSION, context })}\n`;
}

/** A last line with no line break was torn by a crash before its write returned, and is no record. */
export function parseSegment(bytes: Buffer): SegmentContent {
  const records = splitLines(bytes);
  const header = records.shift()?.toString() ?? "";
  const fields = parseJson(header) as { outbox_version?: number; context?: unknown } | undefined;
  return { header, version: fields?.outbox_version ?? OUTBOX_VERSION, context: fields?.context, records };
}

export function splitLines(bytes: Buffer): Buffer[] {
  const lines: Buffer[] = [];
  for (let start = 0, end = bytes.indexOf(10); end >= 0; start = end + 1, end = bytes.indexOf(10, start)) {
    if (end > start) lines.push(bytes.subarray(start, end));
  }
  return lines;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
