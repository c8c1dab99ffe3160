import { join } from "node:path";
import { changeFile, REPO_CONFIG_FILE, type Runtime, readJson, setJson } from "@tracenote/connector";
import type { Problem } from "./read/source-file.js";

export interface StoredSettings {
  /** Those that Tracenote has too, and of them, those that were written to the repo's config. */
  count: { found: number; added: number };
  /** Settings that were in use and are not carried over, each with the reason. */
  notes: string[];
  problems: Problem[];
}

/** These have the same name and meaning here. */
const CARRIED = ["stale_days", "copilot_cli_auto_close_hours", "inject_token_budget"];
const NO_ENVIRONMENT = "Tracenote installs nothing in teammates' agents";
const LEFT = {
  auto_push: "`tracenote init --share` turns sharing on",
  mcp_servers: NO_ENVIRONMENT,
  skills: NO_ENVIRONMENT,
  conventions: "put them in your agents' instruction file",
  capture_transcripts: "Tracenote never shares transcripts",
};

/** Adds Sticky Note's settings to the repo's config. A key that is set there already stays as it is. */
export function storeSettings({ checker }: Runtime, root: string, settings: Record<string, unknown>): StoredSettings {
  const problems: Problem[] = [];
  const valid = CARRIED.filter((key) => {
    const value = settings[key];
    if (value === undefined || value === null) return false;
    const isValid = checker.check(JSON.stringify({ [key]: value }), "", "repo").problems.length === 0;
    const message = `"${key}" is left out: it is ${typeof value === "number" ? "out of range" : "not a number"}.`;
    if (!isValid) problems.push({ file: "sticky-note-config.json", message });
    return isValid;
  });

  let added: string[] = [];
  const { action, note, line } = changeFile(join(root, REPO_CONFIG_FILE), (text) => {
    if (valid.length === 0) return text;
    const present = readJson(text);
    added = valid.filter((key) => !(key in present));
    return added.reduce((edited, key) => setJson(edited, [key], settings[key]), text);
  });
  if (action === "skipped") problems.push({ file: REPO_CONFIG_FILE, line, message: `No setting was added. ${note}` });

  const isUsed = (value: unknown) => (Array.isArray(value) ? value.length > 0 : Boolean(value));
  const notes = Object.entries(LEFT).flatMap(([key, why]) =>
    isUsed(settings[key]) ? `"${key}" is not carried over: ${why}.` : [],
  );
  return { count: { found: valid.length, added: action === "skipped" ? 0 : added.length }, notes, problems };
}
