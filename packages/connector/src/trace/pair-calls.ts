import type { EventOf } from "@tracenote/schema";
import { append } from "./timeline.js";

type Start = EventOf<"tool_start">;
type End = EventOf<"tool_end">;

/** A tool call from one source. It has a start, an end or both. */
export interface CallPair {
  at: number;
  start?: Start;
  end?: End;
}

/** Joins each result to its call: by id, or where there is none, by tool and arguments. Both lists are in time order. */
export function pairCalls(starts: readonly Start[], ends: readonly End[]): CallPair[] {
  const groups = new Map<string, (Start | End)[]>();
  const events = [...starts, ...ends].sort((a, b) => a.at - b.at);
  for (const event of events) append(groups, event.call_id ?? `${event.agent_id} ${event.match}`, event);
  const position = new Map(events.map((event, i) => [event as Start | End | undefined, i]));
  const positionOf = ({ start, end }: CallPair) => position.get(start ?? end) ?? 0;
  return [...groups.values()]
    .flatMap((group) => (group[0]?.call_id ? byId(group) : byOrder(group)))
    .sort((a, b) => positionOf(a) - positionOf(b));
}

function byId(group: (Start | End)[]): CallPair {
  const start = group.find((event) => event.type === "tool_start");
  const end = group.findLast((event) => event.type === "tool_end");
  return { at: (start ?? end)?.at ?? 0, start, end };
}

/**
 * Identical calls. A denied one never gets a result, so its retry's result must not go to it:
 * a run of n results belongs to the last n open calls, first in, first out.
 */
function byOrder(group: (Start | End)[]): CallPair[] {
  const pairs: CallPair[] = [];
  const open: CallPair[] = [];
  const early: End[] = [];
  let run: End[] = [];
  const settle = () => {
    const waiting = open.splice(Math.max(0, open.length - run.length));
    for (const [i, end] of run.entries()) {
      const pair = waiting[i];
      if (pair) pair.end = end;
      else early.push(end);
    }
    run = [];
  };

  for (const event of group) {
    if (event.type === "tool_end") {
      run.push(event);
      continue;
    }
    settle();
    const pair = { at: event.at, start: event };
    pairs.push(pair);
    open.push(pair);
  }
  settle();
  // A result can be written before its own call when the host sends no time.
  for (const [i, end] of early.entries()) {
    const pair = open[i];
    if (pair) pair.end = end;
    else pairs.push({ at: end.at, end });
  }
  return pairs;
}
