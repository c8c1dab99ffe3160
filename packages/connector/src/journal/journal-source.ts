import { statSync } from "node:fs";
import type { TraceSource } from "@tracenote/schema";
import { listDir, logFault } from "@tracenote/state";
import type { Runtime } from "../program/feature.js";
import { FOLD_VERSION } from "../trace/build-trace.js";
import { JOURNAL_VERSION } from "./append-events.js";
import { journalPath, journalsDir } from "./places.js";
import { readSession } from "./read-session.js";
import { ABANDONED_AFTER_MS } from "./trace-id.js";

export function journalIds(home: string): string[] {
  return listDir(journalsDir(home)).flatMap((name) => (name.endsWith(".jsonl") ? name.slice(0, -6) : []));
}

/** Every session's trace, for an index. Call `catchUp` first, so that the journals hold what the transcripts do. */
export function journalSource(runtime: Runtime, onSession?: () => void): TraceSource {
  const { home } = runtime;
  return {
    name: "journals",
    async *changes(cursors) {
      for (const id of journalIds(home)) {
        const stats = statSync(journalPath(home, id), { throwIfNoEntry: false });
        if (!stats) continue;
        const cursor = `${JOURNAL_VERSION}.${FOLD_VERSION} ${stats.size} ${Date.now() - stats.mtimeMs >= ABANDONED_AFTER_MS}`;
        if (cursors.get(id) === cursor) continue;
        let session: ReturnType<typeof readSession>;
        try {
          session = readSession(runtime, id);
        } catch (error) {
          logFault(home, `journal ${id}`, error);
          continue;
        }
        onSession?.();
        yield { key: id, cursor, traces: session ? [session.trace] : [] };
      }
    },
  };
}
