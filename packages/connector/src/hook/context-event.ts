import { defaultRedactor } from "@tracenote/redact";
import type { EventOf } from "@tracenote/schema";
import type { Env } from "@tracenote/state";
import type { Config } from "../config/load-config.js";
import type { HookHost, ParsedHook } from "../hosts/host.js";
import { recordedDestination } from "../worker/recorded-destination.js";
import type { Place } from "./locate.js";

export function contextEvent(
  at: number,
  host: HookHost,
  hook: ParsedHook,
  { repo, root, cwd }: Place,
  config: Config,
  env: Env,
): EventOf<"context"> {
  const shown = (text: string) => config.redactor.preview(text, 4096);
  // These paths must still lead somewhere, even if one of the user's patterns matches a folder's name.
  const usable = (path: string) => defaultRedactor.preview(path, 4096);
  return {
    type: "context",
    at,
    host: host.name,
    framework: host.framework,
    session_id: config.redactor.preview(hook.sessionId, 200),
    cwd: shown(cwd),
    repo: repo && shown(repo.root),
    branch: repo?.branch && shown(repo.branch),
    per_turn: hook.perTurn || undefined,
    previews: config.previews,
    local: {
      root: usable(root),
      checkout: repo && usable(repo.root),
      git_dir: repo && usable(repo.commonDir),
      transcript: hook.transcript && usable(hook.transcript),
      destination: recordedDestination(config, env),
    },
  };
}
