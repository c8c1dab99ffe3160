import type { EventOf, Step } from "@tracenote/schema";
import { align, type Sighting } from "./align.js";
import { type CallPair, pairCalls } from "./pair-calls.js";
import { withoutScripts } from "./scripts.js";
import type { StepNode } from "./step-node.js";
import { append, type Timeline } from "./timeline.js";
import type { Turn, Turns } from "./turns.js";

type Outcome = Pick<EventOf<"tool_end">, "output" | "exit_code" | "result_type"> & { status: Step["status"] };

/** Hooks give the times. The transcript adds the calls that no hook saw, and says why a call had no result. */
export function toolSteps(timeline: Timeline, turns: Turns, isOver: boolean): StepNode[] {
  const hooked = pairCalls(timeline.hooked("tool_start"), timeline.hooked("tool_end"));
  const copied = pairCalls(timeline.copied("tool_start"), timeline.copied("tool_end")).filter(({ start }) => start);
  const hasIds = hooked.every(({ start, end }) => (start ?? end)?.call_id);
  // Some hosts' hooks do not say that a call is a subagent's.
  const hasAgents = hooked.some(({ start, end }) => (start ?? end)?.agent_id);
  const keyOf = ({ start, end }: CallPair) => {
    const event = start ?? end;
    return (hasIds && event?.call_id) || `${hasAgents && event?.agent_id} ${event?.match}`;
  };

  const denials = new Map<string, EventOf<"decision">[]>();
  for (const event of timeline.hooked("decision")) {
    if (event.decision === "deny") append(denials, `${event.at} ${event.call_id ?? event.match}`, event);
  }
  const finishedAgents = new Set(timeline.all("subagent_end").map(({ agent_id }) => agent_id));

  return withoutScripts(align(hooked, copied, keyOf, timeline.first)).map((sighting) => {
    const { start } = sighting.hooked ?? {};
    const denial = start && denials.get(`${start.at} ${start.call_id ?? start.match}`)?.shift();
    return nodeOf(sighting, turns, (turn, agentId) => {
      if (denial) return { status: "denied", output: denial.reason };
      if (sighting.copied?.end) return sighting.copied.end;
      const ofSubagent = agentId && (finishedAgents.has(agentId) ? "denied" : isOver ? "cancelled" : "running");
      const status = ofSubagent || statusWithoutResult(turn, start?.at ?? 0, isOver);
      return { status: status === "denied" && start?.silent_success ? "ok" : status };
    });
  });
}

/** If the model went on to finish its turn, the call was refused; if the turn just stopped, it was cut short. */
function statusWithoutResult(turn: Turn | undefined, at: number, isOver: boolean): Step["status"] {
  if (turn?.interrupted) return "cancelled";
  if (turn?.end && turn.end.at >= at) return "denied";
  return isOver || (turn && !turn.isLast) ? "cancelled" : "running";
}

function nodeOf(
  { hooked, copied }: Sighting<CallPair>,
  turns: Turns,
  untold: (turn?: Turn, agentId?: string) => Outcome,
): StepNode {
  const first = (hooked?.start ?? copied?.start ?? hooked?.end) as EventOf<"tool_start" | "tool_end">;
  const turn = turns.of(first);
  const agentId = first.agent_id ?? copied?.start?.agent_id;
  const outcome: Outcome = hooked?.end ?? untold(turn, agentId);
  const output =
    outcome.output ?? (outcome.status === "ok" && first.tool?.kind === "edit" ? copied?.end?.output : undefined);
  const exit_code = outcome.exit_code ?? copied?.end?.exit_code;
  // Some hosts give the exit code only in the transcript.
  const status = outcome.status === "ok" && exit_code ? "error" : outcome.status;
  const tool = { name: "unknown", files: [], ...first.tool, exit_code };
  const timed = [hooked, copied].find((pair) => pair?.start && pair.end);

  const step: StepNode["step"] = {
    action: "tool_use",
    description: `Tool: ${tool.name}`,
    duration_ms: timed?.end && Math.max(0, timed.end.at - timed.at),
    status,
    input_preview: first.input,
    output_preview: output,
    tool,
  };
  if (status === "error") {
    const message = output ?? (exit_code ? `Exit code ${exit_code}` : `${tool.name} failed`);
    step.error = { error_type: "ToolError", message, recoverable: true };
  }
  return {
    step,
    at: first.at,
    order: copied?.at ?? first.at,
    turn,
    agentId,
    callIds: [hooked?.start?.call_id, copied?.start?.call_id],
    launched: hooked?.end?.launched ?? copied?.end?.launched,
    resultType: outcome.result_type,
  };
}
