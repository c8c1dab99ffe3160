import type { Step } from "@tracenote/schema";

/** Programs that look around or move files. They say nothing of whether the work is right, and grep "fails" by design. */
const INCIDENTAL =
  /^(?:(?:[ef]?grep|rg|ag|diff|cmp|test|\[\[?|which|type|ls|dir|cat|head|tail|less|wc|find|fd|tree|stat|file|pwd|cd|echo|printf|sed|awk|sort|uniq|cut|jq|sleep|true|date|env|export|mkdir|touch|tee|Get-\w+|Select-String)(?:\s|$)|command -v|git (?:status|diff|log|show|grep|blame|branch|ls-files|rev-parse)\b)/;
const HOUSEKEEPING = /^(?:git|gh|rm|mv|cp|chmod|kill)(?:\s|$)/;
const CHECK =
  /\b(?:tests?|check|typecheck|lint|build|compile|verify|vet|clippy|pytest|unittest|vitest|jest|mocha|rspec|phpunit|ctest|tox|tsc|eslint|biome|ruff|mypy|make|mvn|gradlew?)\b/;

export interface Command {
  step: Step;
  text: string;
  /** `check` tests, builds or lints; `housekeeping` is git and file work; `run` is any other program. */
  purpose: "check" | "run" | "housekeeping";
}

/** The command line of a shell step, whose preview is either that line or the tool's arguments as JSON, perhaps cut. */
export function commandText({ input_preview, description }: Step): string {
  const text = input_preview ?? description;
  const inJson = /^\{.*?"(?:command|cmd)":\s*"((?:[^"\\]|\\.)*)/s.exec(text)?.[1];
  return (inJson?.replace(/\\(.)/g, (_, escaped) => (escaped === "n" ? "\n" : escaped)) ?? text).trim();
}

/** The shell commands that ran to an end and did more than look around. */
export function findCommands(steps: readonly Step[]): Command[] {
  return steps.flatMap((step): Command[] => {
    if (step.tool?.kind !== "shell" || (step.status !== "ok" && step.status !== "error")) return [];
    const text = commandText(step);
    const programs = text
      .replace(/<<-?\s*["']?(\w+)["']?[\s\S]*?(?:\n\1\b|$)/g, "")
      .replace(/"[^"]*"|'[^']*'/g, "''")
      .split(/&&|[|;\n]/)
      .map((part) => part.trim().replace(/^(?:\w+=\S*\s+)+/, ""))
      .filter((part) => part && !INCIDENTAL.test(part));
    if (programs.length === 0) return [];
    const work = programs.filter((part) => !HOUSEKEEPING.test(part));
    const purpose = work.some((part) => CHECK.test(part)) ? "check" : work.length > 0 ? "run" : "housekeeping";
    return [{ step, text, purpose }];
  });
}

export function hasFailed(step: Step): boolean {
  return step.status === "error" || (step.status === "ok" && (step.tool?.exit_code ?? 0) !== 0);
}

/** The failure that the work stopped on: the last check if it failed, since a later commit mends nothing; else the last command. */
export function unresolvedFailure(commands: readonly Command[]): Command | undefined {
  const candidates = [commands.findLast(({ purpose }) => purpose === "check"), commands.at(-1)];
  return candidates.find((command) => command && hasFailed(command.step));
}
