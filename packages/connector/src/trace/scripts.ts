import type { Sighting } from "./align.js";
import type { CallPair } from "./pair-calls.js";
import { append } from "./timeline.js";

type Call = Sighting<CallPair>;

const turnKey = ({ start }: CallPair) => `${start?.agent_id} ${start?.turn_id}`;

/**
 * A call that fails inside a script leaves no result of its own, only the script's error. That error goes to the call
 * that hooks saw start and never end. If there is none, the script stands in for it.
 */
export function withoutScripts(sightings: readonly Call[]): Call[] {
  const calls = sightings.filter(({ copied }) => !copied?.start?.script);
  const unanswered = new Map<string, Call[]>();
  for (const call of calls) {
    if (call.hooked && !call.hooked.end && !call.copied) append(unanswered, turnKey(call.hooked), call);
  }

  for (const { copied: script } of sightings) {
    if (!script?.start?.script || !script.end || script.end.status === "ok") continue;
    const { kind } = script.start.tool;
    const waiting = unanswered.get(turnKey(script)) ?? [];
    const sameKind = waiting.findIndex(({ hooked }) => hooked?.start?.tool.kind === kind);
    const [call] = waiting.splice(Math.max(0, sameKind), 1);
    if (call) call.copied = script;
    else calls.push({ copied: script });
  }
  return calls;
}
