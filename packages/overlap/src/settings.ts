import type { Config } from "@tracenote/connector/hook";
import type { RepoKeys, UserKeys } from "./config-shapes.js";

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
/** A thread that has been idle for longer overlaps with nothing. */
export const OVERLAP_MS = 24 * HOUR_MS;
const DEFAULT_REF_PREFIX = "refs/tracenote/";

export interface Settings {
  gate: "lines" | "file" | "off";
  /** The repo syncs threads. A person who has opted out still receives them. */
  shares: boolean;
  optedOut: boolean;
  remote: string;
  refPrefix: string;
  intervalMs: number;
  autoCloseMs: number;
  staleMs: number;
  expireMs: number;
  tokenBudget: number;
}

export function settingsOf(config: Config): Settings {
  const repo = config.repo as RepoKeys;
  const user = config.user as UserKeys;
  return {
    gate: user.overlap?.gate ?? repo.overlap?.gate ?? "lines",
    shares: repo.share === true,
    optedOut: user.share === false,
    remote: repo.sync?.remote ?? "origin",
    refPrefix: (repo.sync?.ref_prefix ?? DEFAULT_REF_PREFIX).replace(/\/?$/, "/"),
    intervalMs: (repo.sync?.interval_seconds ?? 8) * 1000,
    autoCloseMs: (repo.auto_close_hours ?? repo.copilot_cli_auto_close_hours ?? 24) * HOUR_MS,
    staleMs: (repo.stale_days ?? 14) * DAY_MS,
    expireMs: (repo.expire_days ?? 90) * DAY_MS,
    tokenBudget: user.inject_token_budget ?? repo.inject_token_budget ?? 1000,
  };
}
