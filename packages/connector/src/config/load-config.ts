import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { createRedactor, type Redactor } from "@tracenote/redact";
import { decodeText, digest, type Env, errorMessage, ifPresent, readCache, writeAtomic } from "@tracenote/state";
import type { RepoSettings, UserSettings } from "./config-shapes.js";

export const REPO_CONFIG_FILE = ".tracenote/config.json";
const MAX_CONFIG_BYTES = 1024 * 1024;

export interface CheckedConfig {
  value: Record<string, unknown>;
  /** Each names a file and a line. */
  problems: string[];
}

/** Validation is slow to load, so its result is cached, and a hook calls `check` only when a file has changed. */
export interface ConfigChecker {
  /** Changes with the schemas. */
  version: string;
  check(text: string, label: string, scope: "repo" | "user"): CheckedConfig;
}

export interface Config {
  /** The valid settings of each file. A feature's own keys have passed the shape that it gave. */
  repo: RepoSettings & Record<string, unknown>;
  user: UserSettings & Record<string, unknown>;
  problems: string[];
  /** From the environment, else the person's file, else the repo's. */
  previews: { input: number; output: number };
  redactor: Redactor;
}

const NONE: CheckedConfig = { value: {}, problems: [] };

/** Never throws: a file that cannot be read becomes a problem, and the defaults apply. */
export function loadConfig(home: string, root: string | undefined, env: Env, checker: ConfigChecker): Config {
  const ofUser = readConfig(home, home, "user", checker);
  const ofRepo = root ? readConfig(home, root, "repo", checker) : NONE;
  const user = ofUser.value as Config["user"];
  const repo = ofRepo.value as Config["repo"];
  const problems = [...ofRepo.problems, ...ofUser.problems];

  const fromEnv = (name: string) => {
    const text = env[name]?.trim();
    if (text && /^\d{1,5}$/.test(text)) return Number(text);
    if (text) problems.push(`${name} must be a whole number of characters, below 100000.`);
    return undefined;
  };
  const previews = {
    input: fromEnv("CONNECTOR_MAX_INPUT_PREVIEW") ?? user.max_input_preview ?? repo.max_input_preview ?? 200,
    output: fromEnv("CONNECTOR_MAX_OUTPUT_PREVIEW") ?? user.max_output_preview ?? repo.max_output_preview ?? 300,
  };
  const redactor = createRedactor({ patterns: [...(repo.redact_patterns ?? []), ...(user.redact_patterns ?? [])] });
  return { repo, user, problems, previews, redactor };
}

function readConfig(home: string, folder: string, scope: "repo" | "user", checker: ConfigChecker): CheckedConfig {
  const path = join(folder, scope === "repo" ? REPO_CONFIG_FILE : "config.json");
  const label = scope === "repo" ? REPO_CONFIG_FILE : path;
  const cachePath = () => join(home, "cache", `config-${digest(path + checker.version)}.json`);
  const cached = () => readCache<CheckedConfig & { stamp: string }>(cachePath());
  try {
    const stats = ifPresent(() => statSync(path, { throwIfNoEntry: false }));
    // A worktree can be deleted before its transcript is read, and its patterns must still apply.
    if (!stats) return (scope === "repo" && !existsSync(folder) && cached()) || NONE;
    if (!stats.isFile() || stats.size > MAX_CONFIG_BYTES)
      return { value: {}, problems: [`${label} must be a file of at most 1 MB.`] };

    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const known = cached();
    if (known?.stamp === stamp) return known;
    const checked = checker.check(decodeText(readFileSync(path)), label, scope);
    save(cachePath(), { stamp, ...checked });
    return checked;
  } catch (error) {
    return { value: {}, problems: [`${label} cannot be read: ${errorMessage(error)}`] };
  }
}

function save(path: string, entry: unknown): void {
  try {
    writeAtomic(path, JSON.stringify(entry));
  } catch {
    // With an unwritable home the config must still apply; the journal's own failure is what gets reported.
  }
}
