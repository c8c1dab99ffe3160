import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decodeText, type Env, errorMessage, ifPresent } from "@tracenote/state";
import { parse } from "smol-toml";
import type { Check } from "../../doctor/check.js";
import { isOurCommand } from "../hook-command.js";
import type { Payload, Scope, SettingsReader } from "../host.js";
import { asObject, asObjects } from "../payload.js";
import { codexHome, codexHookFile } from "./install.js";

export function checkCodex(scope: Scope, env: Env, read: SettingsReader): Check[] {
  const path = join(codexHome(env), "config.toml");
  let config: Payload;
  try {
    config = parse(decodeText(ifPresent(() => readFileSync(path)) ?? Buffer.alloc(0)));
  } catch (error) {
    // The lines after the first quote the file, which can hold keys.
    const cause = errorMessage(error).split("\n")[0];
    return [{ level: "warning", message: `${path} cannot be read, so approval of the hooks is not known: ${cause}` }];
  }
  const { hooks, codex_hooks } = asObject(config.features) ?? {};
  if ((hooks ?? codex_hooks) === false)
    return [{ level: "problem", message: `${path} turns all hooks off.`, fix: "Remove that line from [features]." }];

  const file = codexHookFile(scope, env).path;
  const states = asObject(asObject(config.hooks)?.state);
  const waiting = ourHooks(file, read).filter(({ key, hash }) => {
    const state = asObject(states?.[key]);
    return state?.trusted_hash !== hash || state.enabled === false;
  });
  if (waiting.length === 0) return [{ level: "ok", message: "The hooks are approved in Codex CLI." }];
  const start = scope.kind === "repo" ? "Start `codex` here, trust the folder," : "Start `codex`";
  return [
    {
      level: "warning",
      message: `Codex CLI skips ${waiting.length} of Tracenote's hooks, without a word, until you approve them.`,
      fix: `${start} and trust them under "Hooks need review", or with /hooks. Each teammate does this once.`,
    },
  ];
}

/** Codex keeps an approval under the hook's file, event and position, as a hash of its definition with sorted keys. */
function ourHooks(file: string, read: SettingsReader): { key: string; hash: string }[] {
  return Object.entries(asObject(read(file).hooks) ?? {}).flatMap(([event, groups]) => {
    const event_name = event.replace(/\B[A-Z]/g, "_$&").toLowerCase();
    return asObjects(groups).flatMap((group, i) =>
      asObjects(group.hooks).flatMap(({ command, commandWindows, timeout, type }, j) => {
        if (!isOurCommand(command)) return [];
        const hook = { async: false, command: process.platform === "win32" ? commandWindows : command, timeout, type };
        const hash = createHash("sha256").update(JSON.stringify({ event_name, hooks: [hook] }));
        return { key: `${file}:${event_name}:${i}:${j}`, hash: `sha256:${hash.digest("hex")}` };
      }),
    );
  });
}
