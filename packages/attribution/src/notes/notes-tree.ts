// Notes in bulk. `git notes` takes a process for each note, and refuses one on a commit that this clone lacks.
import { git } from "@tracenote/overlap";
import { OUTGOING_REF } from "./note-format.js";

/** The notes that one ref holds. */
export interface NotesTree {
  /** Absent if there is no such ref. */
  tip?: string;
  /** By the commit that each is on. */
  notes: Map<string, { path: string; blob: string; size: number }>;
}

/** A larger note is neither read nor changed. */
const MAX_NOTE_BYTES = 4 * 1024 * 1024;

export async function tipOf(root: string, ref: string): Promise<string | undefined> {
  return (await git(root, ["for-each-ref", "--count=1", "--format=%(objectname)", ref])).toString().trim() || undefined;
}

export async function listNotes(root: string, ref: string): Promise<NotesTree> {
  const tip = await tipOf(root, ref);
  const tree: NotesTree = { tip, notes: new Map() };
  if (!tip) return tree;
  const listing = (await git(root, ["ls-tree", "-rlz", "--full-tree", tip])).toString();
  for (const [, blob = "", size, path = ""] of listing.matchAll(/blob (\w+) +(\d+)\t([0-9a-f/]{40,})\0/g)) {
    tree.notes.set(path.replaceAll("/", ""), { path, blob, size: Number(size) });
  }
  return tree;
}

/** The rows of the notes on these commits. */
export async function readNotes(
  root: string,
  { notes }: NotesTree,
  commits: Iterable<string>,
): Promise<Map<string, string[]>> {
  const wanted = [...commits].flatMap((commit) => {
    const note = notes.get(commit);
    return note && note.size <= MAX_NOTE_BYTES ? { commit, ...note } : [];
  });
  const rows = new Map<string, string[]>();
  if (wanted.length === 0) return rows;
  const output = await git(root, ["cat-file", "--batch", "--buffer"], {
    input: wanted.map(({ blob }) => `${blob}\n`).join(""),
  });
  let offset = 0;
  for (const { commit, size } of wanted) {
    offset = output.indexOf("\n", offset) + 1;
    rows.set(
      commit,
      output
        .toString("utf8", offset, offset + size)
        .split(/\r?\n/)
        .filter(Boolean),
    );
    offset += size + 1;
  }
  return rows;
}

/** Points `ref` at `base` with these rows added, keeping every row that is there. `false` if none of them was new. */
export async function addRows(
  root: string,
  ref: string,
  base: NotesTree,
  additions: ReadonlyMap<string, readonly string[]>,
): Promise<boolean> {
  const present = await readNotes(root, base, additions.keys());
  const changes = [...additions].flatMap(([commit, added]) => {
    const note = base.notes.get(commit);
    const rows = present.get(commit);
    const known = new Set(rows);
    const fresh = [...new Set(added)].filter((row) => !known.has(row));
    if (fresh.length === 0 || (note && !rows)) return [];
    return `M 100644 inline ${note?.path ?? `${commit.slice(0, 2)}/${commit.slice(2)}`}\n${data(`${[...known, ...fresh].sort().join("\n")}\n`)}`;
  });
  if (changes.length === 0) return false;
  const head = [
    `commit ${ref}\n`,
    `committer Tracenote <tracenote@localhost> ${Math.floor(Date.now() / 1000)} +0000\n`,
    data("Note the threads behind these commits\n"),
    base.tip ? `from ${base.tip}\n` : "",
  ];
  // Unless forced, this refuses to move a ref that has moved meanwhile. It does nothing if the input is cut short.
  const force = ref === OUTGOING_REF ? ["--force"] : [];
  await git(root, ["fast-import", "--quiet", "--done", ...force], {
    input: `${head.join("")}${changes.join("")}done\n`,
  });
  return true;
}

function data(text: string): string {
  return `data ${Buffer.byteLength(text)}\n${text}\n`;
}
