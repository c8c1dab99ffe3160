import type { Api } from "@tracenote/provider-kit";
import type { Resource } from "./base-url.js";
import { type Args, readRequest } from "./request.js";

export const embeddings: Api<{ model?: string; usage?: { prompt_tokens?: number } }> = {
  operation: "embeddings",
  request: (args: Args<{ input?: unknown }>, resource: Resource) =>
    readRequest(args, resource, () => [{ role: "user", content: args[0].input }]),
  readReply({ model, usage }, reading) {
    reading.model = model;
    reading.usage = { prompt_tokens: usage?.prompt_tokens };
  },
};
