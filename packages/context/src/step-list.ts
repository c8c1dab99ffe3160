import type { LlmCall, LlmUsage, Step } from "@tracenote/schema";
import { sumUsage } from "@tracenote/schema/usage";

/** Later steps are counted and their tokens added up, so that a trace which never ends does not grow. */
const MAX_STEPS = 5000;

/** A trace's steps, in the order in which they started. */
export class StepList {
  readonly kept: Step[] = [];
  omitted = 0;
  /** For each model, the omitted calls as one, and how many they are. */
  #folded: { llm: LlmCall; calls: number }[] | undefined;

  /** `false` if there is no room. Such a step is handed to `fold` when it ends. */
  add(step: Step): boolean {
    if (this.kept.length < MAX_STEPS) return this.kept.push(step) > 0;
    this.omitted++;
    return false;
  }

  fold({ llm }: Step): void {
    if (!llm) return;
    this.#folded ??= [];
    const row = this.#folded.find((folded) => sameModel(folded.llm, llm));
    if (!row) this.#folded.push({ llm, calls: 1 });
    else {
      row.llm = sumUsage([row, { llm }])?.by_model[0] ?? llm;
      row.calls++;
    }
  }

  usage(): LlmUsage | undefined {
    if (!this.#folded) return sumUsage(this.kept);
    const usage = sumUsage([...this.kept, ...this.#folded]);
    for (const { llm, calls } of this.#folded) {
      const row = usage?.by_model.find((model) => sameModel(model, llm));
      if (row) row.api_calls_count += calls - 1;
      if (usage) usage.api_calls_count += calls - 1;
    }
    return usage;
  }
}

const sameModel = (a: LlmCall, b: LlmCall) => a.model === b.model && a.provider === b.provider;
