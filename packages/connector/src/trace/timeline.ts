import type { AgentEvent, EventOf } from "@tracenote/schema";

type EventType = AgentEvent["type"];

/** A session's events by type, each list in time order, without repeats or what a fork inherited. */
export interface Timeline {
  /** Told by hooks. */
  hooked<Type extends EventType>(type: Type): EventOf<Type>[];
  /** Read from the transcript. */
  copied<Type extends EventType>(type: Type): EventOf<Type>[];
  all<Type extends EventType>(type: Type): EventOf<Type>[];
  /** When hooks first and last saw the session; for one that they never saw, its transcript's span. */
  first: number;
  last: number;
  isFork: boolean;
}

/** Written by background work, at times that say nothing about the session. */
const BOOKKEEPING = new Set<EventType>(["context", "identity", "transcript_read", "file_change", "resumed"]);

export function timelineOf(journal: readonly AgentEvent[]): Timeline {
  const sorted = withoutRepeats(journal).sort((a, b) => a.at - b.at);
  const inheritedUntil = endOfInheritance(sorted);
  const events = sorted.filter((event) => !event.row || event.at > inheritedUntil);

  const lists = new Map<string, AgentEvent[]>();
  for (const event of events) {
    for (const key of [`all ${event.type}`, `${event.row ? "copied" : "hooked"} ${event.type}`])
      append(lists, key, event);
  }
  const list =
    (origin: string) =>
    <Type extends EventType>(type: Type) =>
      (lists.get(`${origin} ${type}`) ?? []) as EventOf<Type>[];

  const activity = events.filter(({ type }) => !BOOKKEEPING.has(type));
  const seen = activity.filter(({ row }) => !row);
  const span = seen.length > 0 ? seen : activity;
  return {
    hooked: list("hooked"),
    copied: list("copied"),
    all: list("all"),
    first: span[0]?.at ?? 0,
    last: span.at(-1)?.at ?? 0,
    isFork: inheritedUntil > 0,
  };
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** A row can be copied twice, and a transcript can repeat it. The last copy has the final token counts. */
function withoutRepeats(journal: readonly AgentEvent[]): AgentEvent[] {
  const byKey = new Map<unknown, AgentEvent>();
  for (const event of journal) {
    const callId = "call_id" in event ? event.call_id : "";
    byKey.set(event.row ? `${event.type} ${event.row} ${event.agent_id} ${callId}` : event, event);
  }
  return [...byKey.values()];
}

function endOfInheritance(events: readonly AgentEvent[]): number {
  const marked = events.findLast(({ type }) => type === "inherited")?.at ?? 0;
  const fork = events.find((event) => event.type === "session_start" && event.source === "fork");
  if (!fork) return marked;

  // Not every version marks copied rows. In a fork, they are all that precedes the first prompt that hooks saw.
  const prompts = events.filter((event) => event.type === "prompt" && !event.agent_id) as EventOf<"prompt">[];
  const first = prompts.find(({ row }) => !row);
  const own = prompts.findLast(
    ({ row, prompt, turn_id }) => row && prompt === first?.prompt && turn_id === first.turn_id,
  );
  return Math.max(marked, Math.min((own ?? fork).at, fork.at) - 1);
}
