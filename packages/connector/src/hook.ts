// What a hook's bundle and its plug-ins may import: nothing here loads zod, a parser or the network.
export {
  type CheckedConfig,
  type Config,
  type ConfigChecker,
  loadConfig,
  REPO_CONFIG_FILE,
} from "./config/load-config.js";
export { type HookCall, type HookSetup, handleHook } from "./hook/handle-hook.js";
export type { HookContext, HookPlugin, PluginResult } from "./hook/plugin.js";
export { runHook } from "./hook/run-hook.js";
export type { HostEvent, PlannedEdit, ToolRequest, Verdict } from "./hosts/host.js";
export { parsePatch } from "./hosts/patch.js";
export { appendEvents } from "./journal/append-events.js";
export { activePath, journalPath } from "./journal/places.js";
export { findRepo, type Repo } from "./repo/find-repo.js";
export { isAbsolutePath, repoPath, resolveLinks, slashes } from "./repo/repo-path.js";
