// Sticky Note's files, in the shapes that it writes.

const HOUR_AGO = Math.floor(Date.now() / 1000) * 1000 - 3_600_000;
export const at = (seconds) => new Date(HOUR_AGO + seconds * 1000).toISOString();

export const ID = "3f2a9c1e-5b7d-4e60-8a14-c9d0e1f2a3b4";
export const OTHER_ID = "7b8c9d0e-1f2a-4b3c-8d4e-5f6a7b8c9d0e";

export const thread = (fields) => ({
  id: ID,
  user: "zoë",
  status: "stuck",
  branch: "coupons",
  created_at: at(0),
  closed_at: null,
  last_activity_at: at(30),
  files_touched: ["src/cart.js"],
  last_note: "Rounding is off",
  narrative: "Coupons apply, but a cent goes missing.",
  failed_approaches: [
    { description: "Rounding each item", error: "expected 999, got 998", files_tried: ["src/cart.js"] },
  ],
  handoff_summary: "",
  tool: "claude-code",
  session_id: "session-1",
  prompts: ["Apply coupons to the total"],
  ...fields,
});

export const claim = (fields) => ({
  user: "zoë",
  files: ["src/cart.js"],
  description: "Coupons",
  claimed_at: at(-30 * 86_400),
  branch: "coupons",
  ...fields,
});

export const AUDIT = [
  { type: "session_start" },
  { type: "user_prompt", prompt: "Apply coupons to the total" },
  { type: "inject_result", result: "injected" },
  { type: "tool_use", tool: "Edit", file: "src/cart.js", lines_changed: ["2-2"] },
  { type: "error", tool: "Bash", error: "expected 999, got 998" },
].map((entry, i) => ({ user: "zoë", ts: at(i), session_id: "session-1", ...entry }));

export const jsonLines = (entries) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join("");

/** By name, as text. */
export function stickyFiles({ threads = [thread()], claims = [claim()], audit = AUDIT, settings } = {}) {
  const config = { stale_days: 21, inject_token_budget: 500, auto_push: true, skills: [], ...settings };
  return {
    "sticky-note.json": `${JSON.stringify({ version: "2", project: "", threads, claims }, null, 2)}\n`,
    "sticky-note-config.json": `${JSON.stringify(config, null, 2)}\n`,
    "audit/zoe.jsonl": jsonLines(audit),
  };
}

export function writeFiles(person, files, folder = ".sticky-note") {
  for (const [name, content] of Object.entries(files)) person.write(`${folder}/${name}`, content);
}

/** Leaves the files on the 3.x data branch, and nowhere else. */
export function commitDataBranch(person, files) {
  person.git("switch", "-q", "--orphan", "sticky-note/data");
  writeFiles(person, files, ".");
  person.git("add", ...Object.keys(files));
  person.git("commit", "-qm", "Data");
  person.git("switch", "-q", "main");
}
