import type { LlmCall, Tracenote } from "@tracenote/context";
import type { Call } from "./call.js";

/** All that Tracenote knows about one vendor's SDK. */
export interface Provider {
  /** How messages name the SDK, such as `OpenAI`. */
  readonly name: string;
  /** Whether `client` comes from this SDK. Go by its shape: a process may hold several copies of the SDK's classes. */
  recognizes(client: object): boolean;
  /** Patches one client. */
  watch(client: object, patcher: Patcher): void;
  /** For each npm package, by name: patches the prototypes in its exports, and so every client made from it. */
  readonly packages: Readonly<Record<string, (exports: object, patcher: Patcher) => void>>;
}

/**
 * Replaces methods. Each is named by a path from `root`, such as `chat.completions.create`.
 * A path that this version of the SDK does not have is passed over.
 */
export interface Patcher {
  /** Records each call of the method as one model call. */
  calls(root: object, path: string, api: Api): void;
  /** For a method that gives another client: `patch` is handed that client, and a patcher with the same options. */
  derives(root: object, path: string, patch: (result: object, patcher: Patcher) => void): void;
  /**
   * For a helper that makes its calls after it has returned: keeps them in the trace that it was called in. Its result,
   * or promised result, is an async iterable, or an emitter of `end`.
   */
  defers(root: object, path: string): void;
}

/** One API's dialect. Its methods may throw on input that they do not expect: that never reaches the SDK's caller. */
export interface Api<Reply = never, Chunk = never> {
  /** The name in OpenTelemetry's conventions. */
  readonly operation: "chat" | "embeddings" | "generate_content" | "text_completion";
  /** Reads a call's arguments before it is made. `receiver` is the method's `this`. */
  request(args: never, receiver: never, options: WatchOptions): CallRequest;
  readReply(reply: Reply, reading: Reading): void;
  readChunk?(chunk: Chunk, reading: Reading): void;
  /** For a stream that is no async iterable: ends `call` when the stream does, and gives what the caller is to get. */
  observeStream?(stream: never, call: Call): unknown;
}

export interface CallRequest {
  provider: string;
  model: string | undefined;
  temperature?: number | null | undefined;
  isStream?: boolean | null | undefined;
  /** The caller's own. A call that fails after it has fired was cancelled. */
  signal?: AbortSignal | null | undefined;
  /** The conversation, or at least its last two messages. Asked for only when content is captured. */
  messages?(): Message[];
  /** A change to the request. */
  change?: RequestChange | undefined;
}

export interface RequestChange {
  /** What to call the SDK with instead. */
  args: unknown[];
  /** Whether a chunk comes only because of the change. The caller does not see it. */
  hides(chunk: never): boolean;
  /** Called before the request is sent, if the caller asks for the raw response, from which nothing can be hidden. */
  undo(): void;
}

export interface Message {
  role: string;
  /** Text, or a list of parts. A part's `text` is used if it has one; media is named by its `type`; all else is JSON. */
  content: unknown;
}

export type Usage = Pick<
  LlmCall,
  "prompt_tokens" | "completion_tokens" | "cached_tokens" | "cache_write_tokens" | "reasoning_tokens"
>;

/** What has been learnt of a reply so far. An {@link Api} fills it in. */
export interface Reading {
  /** As the request named it. */
  readonly provider: string;
  /** The model that answered. */
  model?: string | undefined;
  /** `prompt_tokens` includes the cache, and `completion_tokens` includes reasoning. What is no count is left out. */
  usage?: Usage | undefined;
  /** The whole reply, in the form of a {@link Message}'s content. */
  content?: unknown;
  /** A failure that the reply reports, though the SDK throws nothing. */
  error?: { name: string; message: string } | undefined;
  /** The stream's last event has come, so a caller who stops here has cancelled nothing. */
  isComplete?: boolean;
  /** For the API's own use from one chunk to the next. */
  state?: unknown;
  /** Adds a piece of a streamed reply. Anything but a string is ignored. */
  addText(text: unknown): void;
}

export interface WatchOptions {
  /** Record the last two messages and the reply, 500 characters each. Default: `false`. */
  captureContent?: boolean | undefined;
  /**
   * Ask for the tokens of a streamed OpenAI chat, and hide the chunk that brings them.
   * Default: at OpenAI's and xAI's own hosts only, since other servers may refuse the request.
   */
  streamUsage?: boolean | undefined;
  /** Makes a one-step trace of each call outside a trace. With none, such calls are not recorded. */
  client?: Tracenote | undefined;
}
