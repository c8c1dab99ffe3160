import { catchUp, journalSource, newerJournalsWarning } from "@tracenote/connector";
import { printable } from "@tracenote/redact";
import type { Trace } from "@tracenote/schema";
import { type LocalStore, openLocalStore, type TraceReader } from "@tracenote/store";
import { UserError } from "@tracenote/terminal";
import { localTraceSource } from "@tracenote/transport";
import { runtime } from "./runtime.js";

/** This machine's index as it was last left. Its `catchUp` also reads the agents' transcripts. */
export async function openIndexAsLeft(onSession?: () => void): Promise<LocalStore> {
  const program = runtime();
  const index = await openLocalStore(program.home, [journalSource(program, onSession), localTraceSource(program.home)]);
  const said = new Set<string>();
  return {
    ...index,
    async catchUp() {
      const [failure] = (await catchUp(program)).failures;
      const written = await index.catchUp();
      const warnings = [
        failure && `The latest answers and tokens may be missing. ${failure}`,
        newerJournalsWarning(program.home),
      ];
      for (const warning of warnings) {
        if (!warning || said.has(warning)) continue;
        said.add(warning);
        console.error(printable(warning));
      }
      return written;
    },
  };
}

/** The index of all that this machine has recorded so far. */
export async function openIndex(onSession?: () => void): Promise<LocalStore> {
  const store = await openIndexAsLeft(onSession);
  await store.catchUp();
  return store;
}

/** The trace whose id begins with `prefix`, or with none, the latest. */
export async function findTrace(store: TraceReader, prefix?: string): Promise<Trace> {
  const ids = prefix
    ? await store.findIds(prefix, 6)
    : (await store.list({ limit: 1 })).entries.map(({ trace }) => trace.id);
  if (ids.length > 1 && ids[0] !== prefix) {
    throw new UserError([`"${prefix}" begins the ids of several traces; give more of it:`, ...ids].join("\n  "));
  }
  const trace = ids[0] && (await store.get(ids[0]));
  if (trace) return trace;
  throw new UserError(
    prefix ? `No trace's id begins with "${prefix}"; \`tracenote list\` shows them.` : "Nothing has been recorded yet.",
  );
}
