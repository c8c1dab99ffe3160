import { errorMessage } from "@tracenote/state";
import { changeTeam } from "../team/change-team.js";
import type { Team } from "../team/open-team.js";
import { type Peer, peers } from "../team/team-files.js";
import { estimateSkew } from "./clock-skew.js";
import { git } from "./git.js";
import { readRef, UnusableRef } from "./read-ref.js";
import { LOCAL_REFS, REF_LIMITS } from "./ref-format.js";
import { dropLocalRef, type Remote } from "./remote.js";

/** Takes in the teammates' refs that have changed, forgets those that were withdrawn, and gives how many changed. */
export async function receive(team: Team, remote: Remote, tips: ReadonlyMap<string, string>, lastLookAt?: number) {
  const { dir } = team;
  const seen = new Map(peers.names(dir).map((writer) => [writer, peers.commitOf(dir, writer)]));
  const gone = [...seen.keys()].filter((writer) => !tips.has(writer));
  const changed = [...tips]
    .filter(([writer, commit]) => seen.get(writer) !== commit && !peers.isNewer(dir, writer))
    .filter(([writer], i) => seen.has(writer) || seen.size + i < REF_LIMITS.writers)
    .map(([writer]) => writer);
  if (changed.length + gone.length === 0) return 0;

  const unfetched = await fetchEach(remote, changed);
  const fetched = await localTips(team);
  const news = new Map<string, Peer>();
  for (const writer of changed) {
    const before = peers.read(dir, writer);
    const commit = (!unfetched.has(writer) && fetched.get(writer)) || (tips.get(writer) ?? "");
    try {
      if (unfetched.has(writer)) throw new UnusableRef(unfetched.get(writer));
      const { writtenAt = Date.now(), ...content } = await readRef(team.repo.root, commit, before?.threads);
      // A ref that was only seen as unusable before may be of any age.
      const since = before?.problems.length ? undefined : lastLookAt;
      const skewMs = estimateSkew(writtenAt, since, Date.now(), before?.skewMs);
      news.set(writer, { commit, writtenAt, skewMs, ...content });
    } catch (error) {
      if (!(error instanceof UnusableRef)) throw error;
      // What it said before still holds. One that could not be fetched is tried again.
      const earlier = before ?? { writtenAt: Date.now(), skewMs: 0, threads: {}, claims: [] };
      news.set(writer, { ...earlier, commit: unfetched.has(writer) ? "" : commit, problems: [error.message] });
    }
  }
  await changeTeam(team, (announce) => {
    announce("theirs");
    for (const [writer, peer] of news) peers.write(dir, writer, peer);
    for (const writer of gone) peers.remove(dir, writer);
  });
  for (const writer of gone) await dropLocalRef(team, writer);
  return changed.length + gone.length;
}

/** One broken ref fails a whole fetch, so the rest are then fetched apart. It gives why each failure failed. */
async function fetchEach(remote: Remote, writers: readonly string[]): Promise<Map<string, string>> {
  try {
    if (writers.length > 0) await remote.fetch(writers);
    return new Map();
  } catch (error) {
    // If the remote itself has gone away, this throws.
    await remote.list();
    if (writers.length === 1) return new Map(writers.map((writer) => [writer, errorMessage(error)]));
    const half = writers.length >> 1;
    return new Map([
      ...(await fetchEach(remote, writers.slice(0, half))),
      ...(await fetchEach(remote, writers.slice(half))),
    ]);
  }
}

async function localTips({ repo }: Team): Promise<Map<string, string>> {
  const output = await git(repo.root, ["for-each-ref", "--format=%(refname:lstrip=2) %(objectname)", LOCAL_REFS]);
  return new Map(
    output
      .toString()
      .split("\n")
      .map((line) => line.split(" ") as [string, string]),
  );
}

/** What was passed over in teammates' refs, each with its reason. */
export function skippedRefs({ dir, settings }: Team): string[] {
  return peers.names(dir).flatMap((writer) => {
    const { problems = [], threads = {} } = peers.read(dir, writer) ?? {};
    const user = Object.values(threads)[0]?.user;
    return problems.map(
      (problem) => `Skipped in ${settings.refPrefix}${writer}${user ? ` (${user})` : ""}: ${problem}`,
    );
  });
}
