import { forgetSessions, idleTime, journalIds } from "@tracenote/connector";
import { discardIndex } from "@tracenote/store";
import { UserError } from "@tracenote/terminal";
import { findTrace, openIndex } from "../../local-store.js";
import { runtime } from "../../runtime.js";

export async function forget(prefix: string | undefined, { olderThan }: { olderThan?: number }): Promise<void> {
  if (!prefix === (olderThan === undefined)) throw new UserError("Give either a trace's id or --older-than.");
  const program = runtime();
  const sessions = journalIds(program.home);
  const ids = prefix
    ? [await sessionId(prefix, sessions)]
    : sessions.filter((id) => idleTime(program.home, id) > (olderThan ?? 0));
  if (ids.length === 0) return console.log("No session is that old.");

  const left = await forgetSessions(program, ids).finally(() => discardIndex(program.home));
  console.log(`Forgot ${ids.length === 1 ? `session ${ids[0]}` : `${ids.length} sessions`}.`);
  if (left.length > 0) throw new UserError(["Some work is left, for `tracenote flush`:", ...left].join("\n  "));
}

async function sessionId(prefix: string, sessions: readonly string[]): Promise<string> {
  const store = await openIndex();
  const { id, current_datetime } = await findTrace(store, prefix).finally(store.close);
  if (sessions.includes(id)) return id;
  const folder = `${runtime().home}/traces`;
  throw new UserError(
    `${id} is a service's trace. Those are kept by day: delete ${current_datetime.slice(0, 10)} in ${folder}.`,
  );
}
