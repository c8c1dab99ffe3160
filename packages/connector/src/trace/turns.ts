import type { AgentEvent, EventOf } from "@tracenote/schema";
import { align } from "./align.js";
import type { Timeline } from "./timeline.js";

/** A prompt from the person, and how the work on it ended. */
export interface Turn {
  prompt: string;
  at: number;
  /** On the transcript's clock where possible, which is the one that model calls are on. */
  order: number;
  /** The prompt was never seen by a hook. */
  isCopied: boolean;
  end?: EventOf<"turn_end">;
  /** The session's end, if it came before the next prompt. */
  sessionEnd?: EventOf<"session_end">;
  interrupted: boolean;
  errors: EventOf<"error">[];
  isLast: boolean;
}

export interface Turns {
  list: Turn[];
  /** The turn in which something happened; `undefined` before the first prompt. */
  of(event: Pick<AgentEvent, "at" | "turn_id" | "row">): Turn | undefined;
}

type Prompt = EventOf<"prompt">;

export function turnsOf(timeline: Timeline): Turns {
  const fromPerson = ({ agent_id, automatic }: Prompt) => !agent_id && !automatic;
  const told = timeline.hooked("prompt").filter(fromPerson);
  const hasIds = told.length > 0 && told.every(({ turn_id }) => turn_id);
  const hooked = hasIds
    ? [...new Map(told.map((event) => [`${event.turn_id} ${event.prompt}`, event])).values()]
    : told;
  if (hooked.length === 0) hooked.push(...initialPrompts(timeline));

  const list: Turn[] = [];
  const byId = new Map<string, Turn>();
  const keyOf = (event: Prompt) => (hasIds && event.turn_id) || event.prompt.trim();
  for (const { hooked: ours, copied } of align(
    hooked,
    timeline.copied("prompt").filter(fromPerson),
    keyOf,
    timeline.first,
  )) {
    const { prompt, at } = (ours ?? copied) as Prompt;
    const turn = {
      prompt,
      at,
      order: copied?.at ?? at,
      isCopied: !ours,
      interrupted: false,
      errors: [],
      isLast: false,
    };
    list.push(turn);
    for (const id of [ours?.turn_id, copied?.turn_id]) if (id) byId.set(id, turn);
  }
  list.sort((a, b) => a.order - b.order);
  const lastTurn = list.at(-1);
  if (lastTurn) lastTurn.isLast = true;

  const onHookClock = list.toSorted((a, b) => a.at - b.at);
  const of: Turns["of"] = ({ at, turn_id, row }) =>
    byId.get(turn_id ?? "") ?? (row ? lastBefore(list, at, "order") : lastBefore(onHookClock, at, "at"));
  noteEndings(timeline, of);
  return { list, of };
}

/** Copilot's start event also has the prompt, which stands in if the prompt's own hook never ran. */
function initialPrompts(timeline: Timeline): Prompt[] {
  return timeline
    .hooked("session_start")
    .flatMap(({ at, prompt }) => (prompt ? { type: "prompt" as const, at, prompt } : []));
}

function noteEndings(timeline: Timeline, turnOf: Turns["of"]): void {
  const withTurns = <Event extends AgentEvent>(events: Event[]) =>
    events.flatMap((event) => {
      const turn = event.agent_id ? undefined : turnOf(event);
      return turn ? [{ turn, event }] : [];
    });
  for (const { turn, event } of withTurns(timeline.all("turn_end"))) turn.end = event;
  for (const { turn, event } of withTurns(timeline.all("session_end"))) turn.sessionEnd ??= event;
  for (const { turn } of withTurns(timeline.all("interrupt"))) turn.interrupted = true;
  for (const { turn, event } of withTurns(timeline.hooked("error"))) turn.errors.push(event);
  // The transcript repeats what the hook told, with less detail.
  for (const { turn, event } of withTurns(timeline.copied("error"))) {
    if (turn.errors.every(({ row }) => row)) turn.errors.push(event);
  }
}

function lastBefore(turns: readonly Turn[], time: number, clock: "at" | "order"): Turn | undefined {
  let low = 0;
  let high = turns.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((turns[middle] as Turn)[clock] <= time) low = middle + 1;
    else high = middle;
  }
  return turns[low - 1];
}
