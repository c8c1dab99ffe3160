// The entry of `tracenote-connector hook`.
import type { ConfigChecker } from "../config/load-config.js";
import { runHook } from "../hook/run-hook.js";

declare const CHECKER_VERSION: string;

export function main(program: string, loadCheck: () => ConfigChecker["check"]): string | undefined {
  return runHook(
    process.argv.slice(3),
    { plugins: [], checker: { version: CHECKER_VERSION, check: (...file) => loadCheck()(...file) } },
    program,
  );
}
