import type { Scope } from "../hosts/host.js";
import { HOSTS } from "../hosts/hosts.js";
import type { Runtime, SetUp } from "../program/feature.js";
import { changeFile, type FileChange } from "./file-change.js";
import { withHooks, withoutHooks } from "./hook-entries.js";

export function install(setUp: SetUp): FileChange[] {
  const { runtime, scope, hosts } = setUp;
  const files = hosts.map((host) => host.hookFile(scope, runtime.env));
  return oneForEachFile([
    ...files.map((file) => changeFile(file.path, (text) => withHooks(text, file))),
    ...runtime.features.flatMap((feature) => feature.setUp?.(setUp) ?? []),
  ]);
}

/** Two features may change one file. The person hears of it once, with the later one's note. */
function oneForEachFile(changes: readonly FileChange[]): FileChange[] {
  const byPath = new Map<string, FileChange>();
  for (const change of changes) {
    const earlier = byPath.get(change.path);
    const action =
      earlier && earlier.action !== "unchanged" && change.action !== "skipped" ? earlier.action : change.action;
    byPath.set(change.path, { ...earlier, ...change, action, note: change.note ?? earlier?.note });
  }
  return [...byPath.values()];
}

/** Removes only what `install` added. What was recorded stays. */
export function uninstall(runtime: Runtime, scope: Scope): FileChange[] {
  const files = HOSTS.map((host) => host.hookFile(scope, runtime.env));
  return [
    ...files.map((file) =>
      changeFile(file.path, (text) => (text.includes("tracenote") ? withoutHooks(text, file) : text)),
    ),
    ...runtime.features.flatMap((feature) => feature.tearDown?.(runtime, scope) ?? []),
  ];
}
