import { type Api, Instrumentor, type Patcher, type Provider, type WatchOptions } from "@tracenote/provider-kit";
import { chat, completions } from "./chat.js";
import { embeddings } from "./embeddings.js";
import { responses } from "./responses.js";

/** Each resource: its path on a client, its class's path in the exports, and its methods. */
const RESOURCES: [onClient: string, inExports: string, api: Api, calls: string[], helpers: string[]][] = [
  ["chat.completions", "Chat.Completions", chat, ["create"], ["stream", "runTools"]],
  ["responses", "Responses", responses, ["create", "compact"], ["stream"]],
  ["beta.responses", "Beta.Responses", responses, ["create", "compact"], []],
  ["completions", "Completions", completions, ["create"], []],
  ["embeddings", "Embeddings", embeddings, ["create"], []],
];

function patchResources(root: object, patcher: Patcher, pathOf: (onClient: string, inExports: string) => string): void {
  for (const [onClient, inExports, api, calls, helpers] of RESOURCES) {
    const path = pathOf(onClient, inExports);
    for (const method of calls) patcher.calls(root, `${path}.${method}`, api);
    for (const method of helpers) patcher.defers(root, `${path}.${method}`);
  }
}

function watch(client: object, patcher: Patcher): void {
  patchResources(client, patcher, (onClient) => onClient);
  patcher.derives(client, "withOptions", watch);
}

/** The `openai` package, whether it talks to OpenAI, Azure, xAI or another server with the same API. */
export const openaiProvider: Provider = {
  name: "OpenAI",
  recognizes: (client: { chat?: { completions?: { create?: unknown } } }) =>
    typeof client.chat?.completions?.create === "function",
  watch,
  packages: {
    openai(exports, patcher) {
      const root = "OpenAI" in exports ? exports : { OpenAI: exports };
      patchResources(root, patcher, (_onClient, inExports) => `OpenAI.${inExports}.prototype`);
    },
  },
};

/** Records the calls of every OpenAI, Azure and xAI client. */
export class OpenAIInstrumentor extends Instrumentor {
  constructor(options?: WatchOptions) {
    super(openaiProvider, options);
  }
}
