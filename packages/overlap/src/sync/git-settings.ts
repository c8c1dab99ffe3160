import type { Env } from "@tracenote/state";

/** Options before any git command: none of the user's hooks, no upkeep of their repo, no refresh of their index. */
export const QUIET_GIT = [
  "--no-optional-locks",
  "--literal-pathspecs",
  ...["core.hooksPath=/dev/null", "core.fsmonitor=false", "gc.auto=0", "maintenance.auto=false"].flatMap((setting) => [
    "-c",
    setting,
  ]),
];

/** An agent that was started by git, or inside one of its hooks, passes these on. */
const NAMES_A_REPO =
  /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE|PREFIX|TRACE\w*|\w+_PATHSPECS)$/;

/** An environment in which git asks nobody anything. Stored credentials and ssh agents still work. */
export function gitEnv(env: Env): Record<string, string | undefined> {
  return {
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !NAMES_A_REPO.test(name))),
    GIT_TERMINAL_PROMPT: "0",
    // Empty also overrides core.askPass and SSH_ASKPASS.
    GIT_ASKPASS: "",
    SSH_ASKPASS_REQUIRE: "never",
    GCM_INTERACTIVE: "never",
    LC_ALL: "C",
  };
}
