import { gitIdentity } from "@tracenote/connector";
import { digest } from "@tracenote/state";
import type { Team } from "../team/open-team.js";
import { git } from "./git.js";
import { FORMAT, MANIFEST_FILE } from "./ref-format.js";
import type { Pushed } from "./sync-state.js";

/** A parent lets git send only what changed. After this many commits the history starts afresh, so that it stays small. */
const MAX_DEPTH = 100;

export type Written = Pick<Pushed, "commit" | "depth" | "files">;

export function digestsOf(files: ReadonlyMap<string, string>): Record<string, string> {
  return Object.fromEntries([...files].map(([path, text]) => [path, digest(text)]));
}

/** Commits files to a local ref, with no index or work tree. What is taken out leaves the history too. */
export async function writeRef(
  { repo: { root }, config }: Team,
  ref: string,
  files: ReadonlyMap<string, string>,
  last?: Written,
) {
  const digests = digestsOf(files);
  const parent =
    last && last.depth < MAX_DEPTH && Object.keys(last.files).every((path) => files.has(path)) ? last : undefined;
  const changed = [...files].filter(([path]) => parent?.files[path] !== digests[path]);
  const manifest = JSON.stringify({ format: FORMAT, written_at: new Date().toISOString() });
  const { user, email } = gitIdentity(root);
  const plain = (text = "") => config.redactor.redact(text).replace(/[<>\n]/g, "");
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const input = [
    `commit ${ref}\nmark :1\ncommitter ${plain(user) || "Tracenote"} <${plain(email)}> now\n`,
    data("Update agent threads [skip ci]"),
    parent ? `from ${parent.commit}\n` : "",
    ...[[MANIFEST_FILE, manifest], ...changed].map(([path, text = ""]) => `M 100644 inline ${path}\n${data(text)}`),
    "\nget-mark :1\ndone\n",
  ].join("");
  const output = await git(root, ["fast-import", "--quiet", "--done", "--force", "--date-format=now"], { input });
  return { commit: output.toString().trim(), depth: (parent?.depth ?? 0) + 1, files: digests } satisfies Written;
}
