import type { Step, Trace } from "@tracenote/schema";
import { findCommands, unresolvedFailure } from "./commands.js";
import { type Finding, quote } from "./finding.js";

const CLAIM =
  /\b(?:pass(?:es|ed|ing)?|green|succe(?:ss(?:ful(?:ly)?)?|ed(?:s|ed))|fixed|resolved|works|(?:is|are|now) working|done|completed?|all set|good to go)\b/i;
/** Where a host recorded no answer, its last tool's result stands in: `bash -> success`. */
const STAND_IN = /^\S+ -> /;
const DENIAL = /\b(?:no|zero|0|without(?: any)?|fixed the|previously|no longer) (?:\w+ ){0,2}(?:fail\w*|errors?)/gi;
const ADMISSION =
  /\b(?:fail\w*|not|cannot|unable|still|but|however|except|errors?|broken|remain\w*|unresolved|blocked)\b|n['’]t\b/i;

/** Turns whose answer, in English, reports success and admits nothing, though the turn stopped on a failure. */
export function claimedSuccess(trace: Trace): Finding[] {
  const turns = splitTurns(trace.steps);
  return turns.flatMap((turn, i): Finding[] => {
    const failure = unresolvedFailure(findCommands(turn));
    if (!failure) return [];
    const afterwards = turn.slice(turn.indexOf(failure.step) + 1);
    const prompt = turn.find(({ action }) => action === "user_prompt");
    const reply = afterwards.findLast((step) => step.llm && step.output_preview && step.parent_id === prompt?.id);
    const speaker = prompt?.output_preview ? prompt : reply;
    const isLastWord = i === turns.length - 1 && trace.status !== "running";
    const answer = speaker?.output_preview ?? (isLastWord ? trace.output_summary : undefined);
    if (!answer || STAND_IN.test(answer) || !CLAIM.test(answer) || ADMISSION.test(answer.replace(DENIAL, "")))
      return [];
    return [
      {
        rule: "claimed_success",
        severity: "problem",
        title: "Claimed success after a failure",
        detail: `It answered ${quote(answer)}, but ${quote(failure.text)} had failed.`,
        steps: [failure.step.id, ...(speaker ? [speaker.id] : [])],
      },
    ];
  });
}

function splitTurns(steps: readonly Step[]): Step[][] {
  const turns: Step[][] = [];
  for (const step of steps) {
    if (turns.length === 0 || (step.action === "user_prompt" && !step.parent_id)) turns.push([]);
    turns.at(-1)?.push(step);
  }
  return turns;
}
