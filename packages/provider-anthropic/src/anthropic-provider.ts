import { Instrumentor, type Patcher, type Provider, type WatchOptions } from "@tracenote/provider-kit";
import { messages } from "./messages.js";

/** `parse`, `stream` and `toolRunner` all make their requests through `create`. */
function patchMessages(root: object, patcher: Patcher, paths: string[]): void {
  for (const path of paths) {
    patcher.calls(root, `${path}.create`, messages);
    patcher.defers(root, `${path}.stream`);
    patcher.defers(root, `${path}.toolRunner`);
  }
}

function watch(client: object, patcher: Patcher): void {
  patchMessages(client, patcher, ["messages", "beta.messages"]);
  patcher.derives(client, "withOptions", watch);
}

/** The `@anthropic-ai/sdk` package. */
export const anthropicProvider: Provider = {
  name: "Anthropic",
  // Other SDKs, such as Twilio's, have a `messages.create` too.
  recognizes: ({ messages: resource }: { messages?: { create?: unknown; stream?: unknown } }) =>
    typeof resource?.create === "function" && typeof resource.stream === "function",
  watch,
  packages: {
    "@anthropic-ai/sdk"(exports, patcher) {
      const root = "Anthropic" in exports ? exports : { Anthropic: exports };
      patchMessages(root, patcher, ["Anthropic.Messages.prototype", "Anthropic.Beta.Messages.prototype"]);
    },
  },
};

/** Records the calls of every Anthropic client. */
export class AnthropicInstrumentor extends Instrumentor {
  constructor(options?: WatchOptions) {
    super(anthropicProvider, options);
  }
}
