// `@google/genai`. One public call may make many requests, for tools or to continue a reply, and gives only the last
// one's tokens. So the patches go on the private methods that make one request each.
import { type Api, type Patcher, sumCounts } from "@tracenote/provider-kit";
import { type Contents, type Generated, messagesOf, modelName, readChunk, readReply } from "./gemini-content.js";
import { interactions } from "./interactions.js";

interface Params {
  model?: string;
  contents?: Contents;
  content?: Contents;
  config?: { temperature?: number; abortSignal?: AbortSignal; systemInstruction?: Contents };
}

const request =
  (isStream: boolean) =>
  ([{ model, contents, content, config }]: [Params]) => ({
    provider: "google",
    model: modelName(model),
    temperature: config?.temperature,
    isStream,
    signal: config?.abortSignal,
    messages: () => messagesOf(contents ?? content ?? [], config?.systemInstruction),
  });

const generate: Api<Generated> = { operation: "generate_content", request: request(false), readReply };
const stream: Api<Generated, Generated> = { ...generate, request: request(true), readChunk };

const embed: Api<{
  embeddings?: { statistics?: { tokenCount?: number } }[];
  usageMetadata?: Generated["usageMetadata"];
}> = {
  operation: "embeddings",
  request: request(false),
  readReply({ embeddings = [], usageMetadata }, reading) {
    const counted = sumCounts(...embeddings.map(({ statistics }) => statistics?.tokenCount));
    reading.usage = { prompt_tokens: usageMetadata?.promptTokenCount ?? counted };
  },
};

function patchModels(root: object, path: string, patcher: Patcher): void {
  patcher.calls(root, `${path}.generateContentInternal`, generate);
  patcher.calls(root, `${path}.generateContentStreamInternal`, stream);
  patcher.calls(root, `${path}.embedContentInternal`, embed);
  // These give generators that make their requests only as they are read.
  patcher.defers(root, `${path}.processAfcStream`);
  patcher.defers(root, `${path}.generateContentStreamWithContinuation`);
}

export function isGenAi(client: { models?: { generateContent?: unknown } }): boolean {
  return typeof client.models?.generateContent === "function";
}

export function watchGenAi(client: { models?: object }, patcher: Patcher): void {
  if (client.models && "generateContentInternal" in client.models) patchModels(client, "models", patcher);
  else {
    // Should a later version rename its private methods, calls are still recorded, with their last request's tokens.
    patcher.calls(client, "models.generateContent", generate);
    patcher.calls(client, "models.generateContentStream", stream);
    patcher.calls(client, "models.embedContent", embed);
  }
  if (hasQuietInteractions(client)) patcher.calls(client, "interactions.create", interactions);
}

export function instrumentGenAi(exports: { GoogleGenAI?: { prototype: object } }, patcher: Patcher): void {
  patchModels(exports, "Models.prototype", patcher);
  const { prototype } = exports.GoogleGenAI ?? {};
  if (!prototype || !hasQuietInteractions(prototype)) return;
  // The class is not exported. Its getter makes one without touching the network, or needing a real client.
  const sample = (Object.create(prototype) as { interactions: object }).interactions;
  patcher.calls(Object.getPrototypeOf(sample), "create", interactions);
}

/** While the API was experimental, merely reading `interactions` printed a warning. */
function hasQuietInteractions(client: object): boolean {
  for (let holder = client; holder; holder = Object.getPrototypeOf(holder)) {
    const getter = Object.getOwnPropertyDescriptor(holder, "interactions")?.get;
    if (getter) return !String(getter).includes("console.warn");
  }
  return false;
}
