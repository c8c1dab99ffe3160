import { renameSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { ifPresent, readIfPresent } from "@tracenote/state";
import type { Batch, BatchLimits } from "./queue.js";
import {
  isWrittenHere,
  listSegments,
  OUTBOX_VERSION,
  parseJson,
  parseSegment,
  type Segment,
  type SegmentContent,
  sealedName,
} from "./segment.js";

/** Some of one segment's records. */
interface Slice {
  segment: Segment;
  total: number;
  count: number;
}

/**
 * Seals the segments that are in a folder now, and gives their records in batches. Segments with equal headers share a
 * batch; one from a newer version is passed over. A damaged record is handed to `onDamaged` in its turn.
 */
export function* readBatches(dir: string, limits: BatchLimits, onDamaged: (record: Buffer) => void): Generator<Batch> {
  let slices: Slice[] = [];
  let records: Buffer[] = [];
  let bytes = 0;
  let header = "";
  let context: unknown;

  function* finishBatch(): Generator<Batch> {
    const taken = slices;
    if (records.length > 0) yield { records, context, settle: (count) => settleSlices(dir, taken, count) };
    slices = [];
    records = [];
    bytes = 0;
  }

  for (const segment of listSegments(dir)) {
    const isTrusted = isWrittenHere(segment);
    if (segment.isOpen && (isTrusted || readKnown(dir, segment))) rename(dir, segment);
    const content = segment.isOpen ? undefined : readKnown(dir, segment);
    if (!content) continue;
    if (content.header !== header) yield* finishBatch();
    ({ header, context } = content);

    const total = content.records.length;
    if (segment.settled >= total) advance(dir, segment, total, 0);
    for (const record of content.records.slice(segment.settled)) {
      if (!isTrusted && parseJson(record.toString()) === undefined) {
        yield* finishBatch();
        onDamaged(record);
        advance(dir, segment, total, 1);
        continue;
      }
      if (records.length >= limits.maxRecords || bytes + record.length > limits.maxBytes) yield* finishBatch();
      const last = slices.at(-1);
      if (last?.segment === segment) last.count++;
      else slices.push({ segment, total, count: 1 });
      records.push(record);
      bytes += record.length;
    }
  }
  yield* finishBatch();
}

/** `undefined` if the segment is gone, or is from a newer version. */
function readKnown(dir: string, { name }: Segment): SegmentContent | undefined {
  const file = readIfPresent(join(dir, name));
  const content = file && parseSegment(file);
  return content && content.version <= OUTBOX_VERSION ? content : undefined;
}

function settleSlices(dir: string, slices: Slice[], count: number): void {
  let left = count;
  for (const slice of slices) {
    const taken = Math.min(left, slice.count);
    if (taken > 0) advance(dir, slice.segment, slice.total, taken);
    slice.count -= taken;
    left -= taken;
  }
}

function advance(dir: string, segment: Segment, total: number, count: number): void {
  segment.settled += count;
  if (segment.settled >= total) ifPresent(() => unlinkSync(join(dir, segment.name)));
  else rename(dir, segment);
}

/** Gives a segment the name that says how much of it is settled. The cap may have removed it meanwhile. */
function rename(dir: string, segment: Segment): void {
  const name = sealedName(segment.id, segment.settled);
  ifPresent(() => renameSync(join(dir, segment.name), join(dir, name)));
  segment.name = name;
  segment.isOpen = false;
}
