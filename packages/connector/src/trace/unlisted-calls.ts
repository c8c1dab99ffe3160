import type { LlmCall } from "@tracenote/schema";
import type { StepNode } from "./step-node.js";
import type { Timeline } from "./timeline.js";

const FIELDS = ["prompt_tokens", "completion_tokens", "cached_tokens", "cache_write_tokens"] as const;

type Tally = Map<string, LlmCall>;

/**
 * Steps for the tokens that a host counts in its running totals but lists no call for, such as a compaction's.
 * A fork's totals include its parent's, so there only the growth after its first total can be told.
 */
export function unlistedCalls(timeline: Timeline, listed: readonly StepNode[]): StepNode[] {
  const restarts = [...timeline.copied("prompt").filter(({ agent_id }) => !agent_id), ...timeline.copied("compaction")];
  const nodes: StepNode[] = [];
  let before: Tally | undefined = timeline.isFork ? undefined : new Map();

  for (const total of timeline.all("usage_total")) {
    // A total has no time of its own. It is written at exit, so it covers every call until the session is taken up again.
    const until = restarts.reduce(
      (time, { at }) => (at > total.at ? Math.min(time, at) : time),
      Number.POSITIVE_INFINITY,
    );
    const gap: Tally = new Map();
    for (const llm of total.models) add(gap, llm, 1);
    for (const { order, step } of listed) if (order < until && step.llm) add(gap, step.llm, -1);

    const growth: Tally = structuredClone(gap);
    for (const llm of before?.values() ?? []) add(growth, llm, -1);
    // A shortfall means that the totals and the rows disagree, perhaps on a model's name; nothing can be concluded then.
    const isSound = before && [...growth.values()].every((llm) => FIELDS.every((field) => (llm[field] ?? 0) >= 0));
    for (const llm of isSound ? growth.values() : []) {
      if (!llm.prompt_tokens && !llm.completion_tokens) continue;
      const description = `Model: ${llm.model} (the host's own calls, such as compaction)`;
      nodes.push({ step: { action: "llm_call", description, status: "ok", llm }, at: total.at, order: total.at });
    }
    before = gap;
  }
  return nodes;
}

function add(tally: Tally, llm: LlmCall, sign: 1 | -1): void {
  const sum = tally.get(llm.model) ?? { provider: llm.provider, model: llm.model };
  for (const field of FIELDS) sum[field] = (sum[field] ?? 0) + sign * (llm[field] ?? 0);
  tally.set(llm.model, sum);
}
