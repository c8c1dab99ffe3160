import type { Step, Trace } from "@tracenote/schema";
import { commandText } from "./commands.js";
import { type Finding, quote } from "./finding.js";

const ABRUPT_END = /abort|timeout|interrupt|kill|crash|^error$/i;

/** For a run that is over or has gone silent: whether it stopped in the middle of something. */
export function cutOff({ steps, environment }: Trace): Finding[] {
  const lastPrompt = steps.findLastIndex(({ action, parent_id }) => action === "user_prompt" && !parent_id);
  const turn = steps.slice(Math.max(lastPrompt, 0));
  const last = turn.at(-1);
  const unfinished = turn.findLast(
    (step) =>
      step.status === "running" || (step.status === "cancelled" && (step === last || step === steps[lastPrompt])),
  );
  const reason = environment.session_end_reason ?? "";

  if (last?.action === "error")
    return finding(`It stopped on ${quote(last.error?.message ?? last.description)}.`, last);
  if (unfinished) {
    const what = unfinished.tool?.kind === "shell" ? commandText(unfinished) : unfinished.description;
    return finding(`${quote(what || unfinished.action)} never finished.`, unfinished);
  }
  return ABRUPT_END.test(reason) ? finding(`The session ended with the reason ${quote(reason)}.`, last) : [];
}

function finding(detail: string, step: Step | undefined): Finding[] {
  return [{ rule: "cut_off", severity: "problem", title: "Was cut off", detail, steps: step ? [step.id] : [] }];
}
