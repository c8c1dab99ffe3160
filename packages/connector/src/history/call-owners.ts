import type { AgentEvent } from "@tracenote/schema";
import { digest } from "@tracenote/state";

/**
 * A fork begins with a copy of its parent's rows, and older versions of some hosts do not mark them.
 * A model call belongs to the first session that has it.
 */
export class CallOwners {
  /** As numbers, which take a fraction of the memory of the ids. */
  readonly #owned = new Set<number>();

  /** Takes a session's events, one by one. `settle` then gives the time up to which it must be marked as inherited. */
  track(): { see(event: AgentEvent): void; settle(): number | undefined } {
    const calls = new Map<number, number>();
    let marked = 0;
    return {
      see(event) {
        if (event.type === "inherited") marked = Math.max(marked, event.at);
        if (event.type === "session_start" && event.source === "fork") marked = Math.max(marked, event.at);
        if (event.type === "llm_call" && !event.agent_id)
          calls.set(Number.parseInt(digest(`${event.id} ${event.at}`).slice(0, 13), 16), event.at);
      },
      settle: () => {
        let copiedUntil = marked;
        for (const [key, at] of calls) if (this.#owned.has(key)) copiedUntil = Math.max(copiedUntil, at);
        for (const [key, at] of calls) if (at > copiedUntil) this.#owned.add(key);
        return copiedUntil > marked ? copiedUntil : undefined;
      },
    };
  }
}
