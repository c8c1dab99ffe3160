import type { Step, Trace } from "@tracenote/schema";
import { commandText, hasFailed } from "./commands.js";
import { type Finding, quote } from "./finding.js";

const REPEATS = 3;
/** What differs between two runs of the same error: durations, clock times, addresses and process ids. */
const NOISE =
  /\b\d[\d.]{0,20} ?(?:ms|s|sec|seconds)\b|duration_ms:? [\d.]+|\d\d:\d\d:\d\d[\d.]*|\b(?:0x)?[0-9a-f]{8,}\b|\b(?:pid|shellId|node):? ?\d+/gi;
const BARE_EXIT = /^\W*(?:command |process )?(?:failed|exit(?:ed)?)[\w ]{0,24}\d*\W*$/i;

interface Streak {
  steps: Step[];
  message: string;
  mended: boolean;
}

/** The same error three times or more, with no success at the same thing in between. */
export function looped({ steps }: Trace): Finding[] {
  const streaks: Streak[] = [];
  const byError = new Map<string, Streak>();
  const byAttempt = new Map<string, Set<Streak>>();
  for (const step of steps) {
    const actor = step.tool?.name ?? step.llm?.model;
    if (actor === undefined) continue;
    const attempt = `${actor}\0${step.tool?.kind === "shell" ? commandText(step) : (step.tool?.files.join() ?? "")}`;
    if (hasFailed(step)) {
      const said = [step.error?.message, step.output_preview].filter((text) => text && !BARE_EXIT.test(text));
      // An exit code alone does not make two different commands one error.
      const signature = said.length > 0 ? `${actor}\0${said.join().replace(NOISE, "")}` : attempt;
      let streak = byError.get(signature);
      if (!streak || streak.mended) {
        streak = { steps: [], message: said[0] ?? commandText(step), mended: false };
        streaks.push(streak);
        byError.set(signature, streak);
      }
      streak.steps.push(step);
      byAttempt.set(attempt, (byAttempt.get(attempt) ?? new Set()).add(streak));
    } else if (step.status === "ok") {
      for (const streak of byAttempt.get(attempt) ?? []) streak.mended = true;
      byAttempt.delete(attempt);
    }
  }
  return streaks
    .filter((streak) => streak.steps.length >= REPEATS)
    .map(({ steps: repeats, message, mended }) => ({
      rule: "looped",
      severity: mended ? "warning" : "problem",
      title: "Looped on one error",
      detail: `It failed ${repeats.length} times with ${quote(message)}${mended ? " before it got past it" : ""}.`,
      steps: repeats.map(({ id }) => id),
    }));
}
