// The entry of `tracenote hook`.
import { authorsOf } from "@tracenote/attribution/hook";
import { type ConfigChecker, runHook } from "@tracenote/connector/hook";
import { createOverlapPlugin } from "@tracenote/overlap/hook";
import { policyPlugin } from "@tracenote/policy/hook";

declare const CHECKER_VERSION: string;

export function main(program: string, loadCheck: () => ConfigChecker["check"]): string | undefined {
  const checker: ConfigChecker = { version: CHECKER_VERSION, check: (...file) => loadCheck()(...file) };
  return runHook(
    process.argv.slice(3),
    { checker, plugins: [policyPlugin, createOverlapPlugin({ authorsOf })] },
    program,
  );
}
