import type { Api, Message, Reading } from "@tracenote/provider-kit";
import type { Resource } from "./base-url.js";
import { type Args, readRequest } from "./request.js";

interface Item {
  type?: string;
  role?: string;
  content?: unknown;
  name?: string;
  arguments?: string;
  output?: unknown;
}

interface Failure {
  code?: string | null;
  message?: string;
}

interface ModelResponse {
  model?: string;
  output?: Item[];
  error?: Failure | null;
  usage?: {
    input_tokens?: number;
    output_tokens?: number;
    input_tokens_details?: { cached_tokens?: number; cache_write_tokens?: number } | null;
    output_tokens_details?: { reasoning_tokens?: number } | null;
  } | null;
}

interface ResponseEvent extends Failure {
  type?: string;
  delta?: unknown;
  response?: ModelResponse;
}

const LAST_EVENTS = new Set(["response.completed", "response.incomplete", "response.failed"]);

function contentOf(item: Item): unknown {
  if (item.type === "function_call") return `${item.name}(${item.arguments})`;
  return item.type === "reasoning" ? undefined : (item.content ?? item.output);
}

function messagesOf({ instructions, input }: { instructions?: string | null; input?: string | Item[] }): Message[] {
  const items = typeof input === "string" ? [{ role: "user", content: input }] : (input ?? []).slice(-2);
  const roleOf = (item: Item) => item.role ?? (item.type?.endsWith("_output") ? "tool" : "assistant");
  const messages = items.map((item) => ({ role: roleOf(item), content: contentOf(item) }));
  return instructions ? [{ role: "system", content: instructions }, ...messages] : messages;
}

const errorOf = ({ code, message = "" }: Failure) => ({ name: code ?? "ResponseFailed", message });

function readReply({ model, usage, error, output }: ModelResponse, reading: Reading): void {
  reading.model = model;
  if (error) reading.error = errorOf(error);
  reading.usage = {
    prompt_tokens: usage?.input_tokens,
    completion_tokens: usage?.output_tokens,
    cached_tokens: usage?.input_tokens_details?.cached_tokens,
    cache_write_tokens: usage?.input_tokens_details?.cache_write_tokens,
    reasoning_tokens: usage?.output_tokens_details?.reasoning_tokens,
  };
  if (output?.length) reading.content = output.flatMap(contentOf);
}

export const responses: Api<ModelResponse, ResponseEvent> = {
  operation: "chat",
  request: (args: Args<Parameters<typeof messagesOf>[0]>, resource: Resource) =>
    readRequest(args, resource, () => messagesOf(args[0])),
  readReply,
  readChunk(event, reading) {
    if (event.type === "response.output_text.delta") reading.addText(event.delta);
    else if (event.type === "error") reading.error = errorOf(event);
    else if (event.response) {
      reading.isComplete = LAST_EVENTS.has(event.type ?? "");
      readReply(event.response, reading);
    }
    if (reading.error) reading.isComplete = true;
  },
};
