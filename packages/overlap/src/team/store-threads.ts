import type { Session } from "@tracenote/connector";
import { THREAD_LIMITS, type ThreadRecord } from "@tracenote/schema";
import { logFault } from "@tracenote/state";
import { buildThread, isEmpty } from "../threads/build-thread.js";
import { type Announce, changeTeam } from "./change-team.js";
import { inferEdits } from "./infer-edits.js";
import type { Team } from "./open-team.js";
import { readRecords } from "./read-team.js";
import { sharingFor } from "./shared-part.js";
import { type OwnThread, ownThreads, recordOf } from "./team-files.js";
import { ignoredAmong } from "./work-tree.js";

/** Teammates hear that a thread is still going this often, when nothing else about it has changed. */
const HEARTBEAT_MS = 2 * 60_000;

/** Derives and stores the threads of sessions that ran in the team's checkout. */
export function storeThreads(team: Team, sessions: Iterable<Session>): Promise<void> {
  return changeTeam(team, async (announce) => {
    for (const session of sessions) await storeThread(team, session, announce);
  });
}

async function storeThread(team: Team, session: Session, announce: Announce): Promise<void> {
  const { dir, repo, runtime } = team;
  if (ownThreads.isNewer(dir, session.id)) return;
  const before = ownThreads.read(dir, session.id);
  const inspectedAt = await inferEdits(team, session, before?.inspectedAt ?? 0).catch((error) => {
    logFault(runtime.home, "looking for a command's edits", error);
    return before?.inspectedAt;
  });
  const built = buildThread(session);
  if (isEmpty(built)) return;
  if (before?.record.expired && before.record.last_activity_at === built.last_activity_at) return;

  const record = { ...built, resume_chain: wholeChain(team, built, before?.record) };
  const known = new Set(before?.record.files_touched);
  const newFiles = record.files_touched.filter((path) => !known.has(path));
  const work = session.journal.events.filter(({ type }) => type === "prompt" || type === "file_change");
  const own: OwnThread = {
    ...before,
    record,
    checkout: session.context.local.checkout ?? repo.root,
    ...sharingFor(team, session, record, before),
    ignored: [...(before?.ignored ?? []), ...(await ignoredAmong(repo.root, newFiles))],
    workedAt: work.reduce((latest, { at }) => Math.max(latest, at), 0),
    inspectedAt,
  };

  const activeAt = Date.parse(record.last_activity_at);
  if (!before || gist(before) !== gist(own) || activeAt - (before.announcedAt ?? 0) >= HEARTBEAT_MS) {
    announce("own");
    own.announcedAt = activeAt;
  }
  ownThreads.write(dir, session.id, own);
}

/** All but what changes with every call: the time, and the counts in a narrative that no model wrote. */
function gist(own: OwnThread): string {
  const { last_activity_at: _, narrative, handoff_summary: __, ...rest } = recordOf(own);
  return JSON.stringify([own.isShared, narrative.replace(/(?:Read|Ran) \d+ \w+\./g, ""), rest]);
}

/** A journal names only the thread that its session took up. That thread names the ones before. */
function wholeChain(team: Team, { id, resume_chain }: ThreadRecord, before?: ThreadRecord) {
  const last = resume_chain.at(-1)?.thread_id;
  if (!last || before?.resume_chain.at(-1)?.thread_id === last) return before?.resume_chain ?? [];
  const resumed = readRecords(team).find((record) => record.id === last);
  const chain = [...(resumed?.resume_chain ?? []), { thread_id: last, user: resumed?.user, tool: resumed?.tool }];
  return chain.filter(({ thread_id }) => thread_id !== id).slice(-THREAD_LIMITS.chain);
}
