// Traces that services record with no endpoint: one file a day, which all processes append to and nothing rewrites.
import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Trace, TraceChange, TraceSource } from "@tracenote/schema";
import { inFolder, listDir, logFault, readRecords } from "@tracenote/state";

const VERSION = 1;
const TRACES_PER_CHANGE = 500;
const BYTES_PER_CHANGE = 8 * 1024 * 1024;
const LINE_BREAK = Buffer.from("\n");

/** Holds `<day>.v1.jsonl`. Deleting a file there deletes that day's traces. */
export const localTracesDir = (home: string) => join(home, "traces");

/** Appends JSON lines in one write, which starts with a line break so that a torn line spoils no later one. */
export function appendLocal(home: string, lines: Uint8Array): void {
  const path = join(localTracesDir(home), `${new Date().toISOString().slice(0, 10)}.v${VERSION}.jsonl`);
  inFolder(path, () => appendFileSync(path, Buffer.concat([LINE_BREAK, lines]), { mode: 0o600 }));
}

/** The traces that services recorded on this machine. Reading changes nothing on disk. */
export function localTraceSource(home: string): TraceSource {
  return {
    name: "services",
    async *changes(cursors) {
      for (const key of listDir(localTracesDir(home)).sort()) {
        const path = join(localTracesDir(home), key);
        const version = Number(/\.v(\d+)\.jsonl$/.exec(key)?.[1]);
        if (version === VERSION) yield* fileChanges(path, key, cursors.get(key));
        else if (version > VERSION) logFault(home, "traces", `${key} is from a newer Tracenote; upgrade to read it.`);
      }
    },
  };
}

function* fileChanges(path: string, key: string, saved = ""): Generator<TraceChange> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  // A file that was deleted and started again is read from its beginning.
  const identity = firstId(path);
  const [savedIdentity, savedOffset] = saved.split("@");
  let from = savedIdentity === identity && Number(savedOffset) <= stats.size ? Number(savedOffset) : 0;
  if (from === stats.size) return;

  let traces: Trace[] = [];
  let reached = from;
  for (const { value, end } of readRecords(path, from)) {
    if (isTrace(value)) traces.push(value);
    reached = end;
    if (traces.length < TRACES_PER_CHANGE && reached - from < BYTES_PER_CHANGE) continue;
    yield { key, cursor: `${identity}@${reached}`, traces };
    traces = [];
    from = reached;
  }
  if (reached > from) yield { key, cursor: `${identity}@${reached}`, traces };
}

function firstId(path: string): string {
  for (const { value } of readRecords(path)) if (isTrace(value)) return encodeURIComponent(value.id);
  return "";
}

function isTrace(value: unknown): value is Trace {
  const trace = value as Partial<Trace> | null | undefined;
  return trace?.schema_version === 1 && typeof trace.id === "string" && Array.isArray(trace.steps);
}
