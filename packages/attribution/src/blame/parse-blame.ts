import type { Commit, Origin } from "../match/origin.js";

export interface Blame {
  /** Line n's is at index n. */
  origins: Origin[];
  /** Every name that the file is seen to have had. */
  paths: Set<string>;
}

const HEADER = /^([0-9a-f]{40,64}) (\d+) (\d+) (\d+)$/;
const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

const nameOf = (value: string) => (value.startsWith("<") ? value.slice(1, -1) : value).toLowerCase();

/** Reads the output of `git blame --incremental`, run with `core.quotePath` off. */
export function parseBlame(output: string): Blame {
  const blame: Blame = { origins: [], paths: new Set() };
  const commits = new Map<string, Commit>();
  let header: RegExpExecArray | null = null;
  let commit: Commit | undefined;
  for (const row of output.split("\n")) {
    if (!header) {
      header = HEADER.exec(row);
      const id = header?.[1] ?? "";
      commit = /^0*$/.test(id) ? undefined : (commits.get(id) ?? { id, time: 0, author: [], committer: [] });
      if (commit) commits.set(id, commit);
      continue;
    }
    const space = row.indexOf(" ");
    const value = row.slice(space + 1);
    switch (row.slice(0, space)) {
      case "author":
      case "author-mail":
        commit?.author.push(nameOf(value));
        break;
      case "committer":
      case "committer-mail":
        commit?.committer.push(nameOf(value));
        break;
      case "author-time":
      case "committer-time":
        if (commit) commit.time = Math.max(commit.time, Number(value) * 1000);
        break;
      case "previous":
        blame.paths.add(unquote(value.slice(value.indexOf(" ") + 1)));
        break;
      case "filename": {
        const path = unquote(value);
        const [then, now, count] = [Number(header[2]), Number(header[3]), Number(header[4])];
        for (let i = 0; i < count; i++) blame.origins[now + i] = { commit, path, line: then + i };
        blame.paths.add(path);
        header = null;
      }
    }
  }
  return blame;
}

/** Git writes a name that holds a quote, a backslash or a control character as a C string. */
function unquote(name: string): string {
  if (!name.startsWith('"')) return name;
  return name
    .slice(1, -1)
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
}
