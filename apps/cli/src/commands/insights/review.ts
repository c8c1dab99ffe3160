import { askModel, type ModelOpinion, type Reviewer, reviewTrace } from "@tracenote/insights";
import { formatJson, screenOf, UserError } from "@tracenote/terminal";
import { findTrace } from "../../local-store.js";
import { formatOpinion, formatReview } from "./format-review.js";
import { openReader, withStore } from "./stores.js";

interface Flags {
  model?: string | true;
  endpoint?: string;
  store?: string;
  json?: boolean;
}

export async function review(id: string | undefined, flags: Flags): Promise<void> {
  const reviewer = flags.model ? reviewerOf(flags) : undefined;
  const trace = await withStore(openReader(flags.store), (store) => findTrace(store, id));
  const result = reviewTrace(trace);
  if (!flags.json) console.log(formatReview(trace, result, screenOf()));

  let opinion: ModelOpinion | undefined;
  try {
    opinion = reviewer && (await askModel(trace, reviewer));
  } finally {
    // What the rules found stands even if the model fails.
    if (flags.json) console.log(formatJson({ id: trace.id, ...result, model_opinion: opinion }));
    else if (opinion) console.log(`\n${formatOpinion(trace, opinion, screenOf())}`);
  }
}

function reviewerOf({ model: flag, endpoint }: Flags): Reviewer {
  const model = flag === true ? process.env.TRACENOTE_REVIEW_MODEL : flag;
  if (!model || !endpoint) {
    throw new UserError(
      "Name the model and its OpenAI-compatible API: --model <name> --endpoint <url>, or TRACENOTE_REVIEW_MODEL and " +
        "TRACENOTE_REVIEW_ENDPOINT. A key, if it needs one, goes in TRACENOTE_REVIEW_API_KEY.",
    );
  }
  return { model, endpoint, apiKey: process.env.TRACENOTE_REVIEW_API_KEY?.trim() };
}
