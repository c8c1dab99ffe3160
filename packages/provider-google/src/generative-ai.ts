// `@google/generative-ai`, the older SDK. Its chats make their own requests, past the model that started them.
import { type Api, observeStream, type Patcher } from "@tracenote/provider-kit";
import { type Contents, type Generated, messagesOf, modelName, readChunk, readReply } from "./gemini-content.js";

interface Settings {
  generationConfig?: { temperature?: number };
  systemInstruction?: Contents;
}

/** A `GenerativeModel`, or a `ChatSession`. */
interface Receiver extends Settings {
  model?: string;
  params?: Settings;
  _history?: Contents[];
  _requestOptions?: { signal?: AbortSignal };
}

type Request = Settings & { contents?: Contents; content?: Contents; requests?: { content: Contents }[] };

const request =
  (isStream: boolean) =>
  ([input, options]: [Contents & Request, { signal?: AbortSignal }?], receiver: Receiver) => {
    const settings = { ...receiver, ...receiver.params, ...(input.contents ? (input as Request) : {}) };
    const contents = input.contents ?? input.content ?? input.requests?.at(-1)?.content ?? input;
    const earlier = () => receiver._history?.slice(-1).flatMap((turn) => messagesOf(turn)) ?? [];
    return {
      provider: "google",
      model: modelName(receiver.model),
      temperature: settings.generationConfig?.temperature,
      isStream,
      signal: options?.signal ?? receiver._requestOptions?.signal,
      messages: () =>
        earlier().length > 0
          ? [...earlier(), ...messagesOf(contents)]
          : messagesOf(contents, settings.systemInstruction),
    };
  };

const generate: Api<{ response: Generated }> = {
  operation: "generate_content",
  request: request(false),
  readReply: ({ response }, reading) => readReply(response, reading),
};

const stream: Api<Generated, Generated> = {
  operation: "generate_content",
  request: request(true),
  readReply,
  readChunk,
  // The SDK reads the whole reply into `response` whatever the caller does. Whichever of the two ends first counts.
  observeStream(result: { stream: unknown; response: Promise<unknown> }, call) {
    observeStream(result.stream, call);
    result.response.then(
      (response) => call.reply(response),
      (error) => call.fail(error),
    );
    return result;
  },
};

const embed: Api<unknown> = { operation: "embeddings", request: request(false), readReply() {} };

function patchModel(model: object, patcher: Patcher): void {
  patcher.calls(model, "generateContent", generate);
  patcher.calls(model, "generateContentStream", stream);
  patcher.calls(model, "embedContent", embed);
  patcher.calls(model, "batchEmbedContents", embed);
}

function patchChat(chat: object, patcher: Patcher): void {
  patcher.calls(chat, "sendMessage", generate);
  patcher.calls(chat, "sendMessageStream", stream);
}

/** The client, one of its models, or one of their chats. */
export function isGenerativeAi(client: object): boolean {
  return (
    "getGenerativeModel" in client || "startChat" in client || ("sendMessageStream" in client && "_apiKey" in client)
  );
}

export function watchGenerativeAi(client: object, patcher: Patcher): void {
  for (const method of ["getGenerativeModel", "getGenerativeModelFromCachedContent", "startChat"]) {
    patcher.derives(client, method, watchGenerativeAi);
  }
  patchModel(client, patcher);
  patchChat(client, patcher);
}

export function instrumentGenerativeAi(
  exports: Partial<Record<"GenerativeModel" | "ChatSession", { prototype: object }>>,
  patcher: Patcher,
): void {
  if (exports.GenerativeModel) patchModel(exports.GenerativeModel.prototype, patcher);
  if (exports.ChatSession) patchChat(exports.ChatSession.prototype, patcher);
}
