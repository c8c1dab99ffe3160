// A large repo, and teammates' refs written straight to its remote.
import { execFileSync } from "node:child_process";
import { hashLines } from "../../packages/overlap/dist/esm/hook.js";
import { defaultRedactor } from "../../packages/redact/dist/esm/index.js";
import { seeded } from "../../scripts/scratch/seeded.mjs";

export const WRITERS = 50;
export const HOT_FILE = "src/checkout.js";
export const HOT_TEXT = Array.from({ length: 300 }, (_, i) => `  const amount${i + 1} = price(cart, ${i + 1});\n`).join(
  "",
);
const HOT_THREADS = 10;

export const fileName = (n) => `lib/part-${n % 500}/file-${n}.js`;
const inline = (path, text) => `M 100644 inline ${path}\ndata ${Buffer.byteLength(text)}\n${text}\n`;
const commit = (ref, from = "") =>
  `commit ${ref}\ncommitter Dev <dev@example.com> ${Math.floor(Date.now() / 1000)} +0000\ndata 0\n${from}`;
const fastImport = (folder, input) =>
  execFileSync("git", ["-C", folder, "fast-import", "--quiet", "--force"], { input });

export function addFiles(person, count) {
  const files = Array.from({ length: count }, (_, n) => inline(fileName(n), `export const n = ${n};\n`));
  fastImport(
    person.repo,
    commit("refs/heads/main", "from refs/heads/main^0\n") + files.join("") + inline(HOT_FILE, HOT_TEXT),
  );
  person.git("reset", "-q", "--hard");
}

/** Words as often as in real text: a few in every prompt, most in hardly any. */
export const wordsFrom = ({ next }, count) =>
  Array.from({ length: count }, () => `word${Math.floor(5000 ** next())}x`).join(" ");

/** Every thread was active within the day, and ten of them have each changed one of the hot file's lines 10, 20 … 100. */
export function addThreads(remote, count, files) {
  const dice = seeded(3);
  const hashes = hashLines(HOT_TEXT, defaultRedactor);
  const hunkAt = (line) => ({
    line: line - 1,
    above: hashes.slice(line - 3, line).join(" "),
    removed: hashes[line],
    added: dice.between(0, 2 ** 32).toString(36),
    below: hashes.slice(line + 1, line + 4).join(" "),
  });
  const thread = (n) => {
    const at = new Date(Date.now() - dice.between(0, 20 * 3_600_000)).toISOString();
    const edits = Array.from({ length: 8 }, () => ({
      path: fileName(dice.between(0, files - 1)),
      at,
      hunks: [hunkAt(200)],
    }));
    if (n < HOT_THREADS) edits.push({ path: HOT_FILE, at, hunks: [hunkAt(10 * (n + 1))] });
    const failure = { description: "npm test", error: wordsFrom(dice, 10), files_tried: [], count: 1, resolved: false };
    return {
      ...{ id: `thread-${n}`, user: `Dev ${n % WRITERS}`, tool: "claude-code", branch: `work-${n % 200}` },
      ...{ created_at: at, last_activity_at: at, stuck: n % 20 === 0, resume_chain: [], edits },
      files_touched: edits.map(({ path }) => path),
      prompts: Array.from({ length: 5 }, () => wordsFrom(dice, 20)),
      narrative: wordsFrom(dice, 30),
      handoff_summary: wordsFrom(dice, 50),
      failed_approaches: [failure],
    };
  };
  const refs = Array.from({ length: WRITERS }, (_, writer) => [
    commit(`refs/tracenote/${String(writer).padStart(16, "0")}`),
    inline("tracenote.json", JSON.stringify({ format: 1, written_at: new Date().toISOString() })),
  ]);
  for (let n = 0; n < count; n++) refs[n % WRITERS].push(inline(`threads/thread-${n}.json`, JSON.stringify(thread(n))));
  fastImport(remote, refs.flat().join(""));
}
