import { FETCH_FLAGS, git, PUSH_FLAGS } from "@tracenote/overlap";
import { errorMessage } from "@tracenote/state";
import { FETCHED_REF, NOTES_REF, OUTGOING_REF, parseRow } from "./note-format.js";
import { addRows, listNotes, type NotesTree, readNotes } from "./notes-tree.js";

const ATTEMPTS = 4;

/**
 * Takes in the remote's notes, and sends it the rows of the threads in `shared`. What is pushed is built on the
 * remote's own history, so rows of other threads never leave, and a push that loses a race is simply made again.
 */
export async function exchangeNotes(root: string, remote: string, shared: ReadonlySet<string>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    // A pattern, since fetching a missing ref by name is an error.
    const refspec = `+${NOTES_REF}*:${FETCHED_REF}*`;
    await git(root, ["fetch", ...FETCH_FLAGS, "--prune", "--no-prune-tags", "--", remote, refspec]);
    const theirs = await listNotes(root, FETCHED_REF);
    const ours = await listNotes(root, NOTES_REF);
    await addRows(root, NOTES_REF, ours, await readNotes(root, theirs, differing(theirs, ours)));

    const outgoing = await readNotes(root, ours, differing(ours, theirs));
    for (const [commit, texts] of outgoing)
      outgoing.set(
        commit,
        texts.filter((text) => isOf(shared, text)),
      );
    if (!(await addRows(root, OUTGOING_REF, theirs, outgoing))) return;
    try {
      await git(root, [
        "-c",
        `remote.${remote}.mirror=false`,
        "push",
        ...PUSH_FLAGS,
        "--",
        remote,
        `${OUTGOING_REF}:${NOTES_REF}`,
      ]);
      return;
    } catch (error) {
      const hasLostRace = /fetch first|fast-forward|lock|failed to update|incorrect old value/.test(
        errorMessage(error),
      );
      if (attempt === ATTEMPTS || !hasLostRace) throw error;
    }
  }
}

function differing(tree: NotesTree, other: NotesTree): string[] {
  return [...tree.notes].flatMap(([commit, { blob }]) => (other.notes.get(commit)?.blob === blob ? [] : commit));
}

function isOf(threads: ReadonlySet<string>, text: string): boolean {
  const row = parseRow(text);
  return typeof row === "object" && threads.has(row.thread_id);
}
