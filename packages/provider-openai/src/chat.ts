import { type Api, type Reading, sumCounts, type Usage } from "@tracenote/provider-kit";
import type { Resource } from "./base-url.js";
import { type Args, readRequest } from "./request.js";
import { askForUsage, type StreamOptions } from "./stream-usage.js";

interface ChatUsage {
  prompt_tokens?: number;
  completion_tokens?: number;
  total_tokens?: number;
  prompt_tokens_details?: { cached_tokens?: number; cache_write_tokens?: number } | null;
  completion_tokens_details?: { reasoning_tokens?: number } | null;
}

interface ChatMessage {
  role: string;
  content?: unknown;
  refusal?: string | null;
  tool_calls?: { function?: { name?: string; arguments?: string } }[] | null;
}

/** A reply or a chunk, of a chat or of the older text completions. */
interface Completion {
  model?: string;
  usage?: ChatUsage | null;
  choices?: { index?: number; message?: ChatMessage; delta?: ChatMessage; text?: string }[];
}

function usageOf(usage: ChatUsage, provider: string): Usage {
  const { prompt_tokens: prompt, completion_tokens: completion, total_tokens: total } = usage;
  const cached = usage.prompt_tokens_details?.cached_tokens;
  const reasoning = usage.completion_tokens_details?.reasoning_tokens;
  // xAI leaves reasoning out of `completion_tokens`, as do some other servers. The total shows it, even behind a proxy.
  const isApart = typeof total === "number" ? total === sumCounts(prompt, completion, reasoning) : provider === "xai";
  return {
    prompt_tokens: Number(cached) > Number(prompt) ? sumCounts(prompt, cached) : prompt,
    completion_tokens: isApart ? sumCounts(completion, reasoning) : completion,
    cached_tokens: cached,
    cache_write_tokens: usage.prompt_tokens_details?.cache_write_tokens,
    reasoning_tokens: reasoning,
  };
}

function contentOf({ content, refusal, tool_calls: calls }: ChatMessage): unknown {
  if (!calls?.length) return content ?? refusal;
  return [content, ...calls.map((call) => `${call.function?.name}(${call.function?.arguments})`)].flat();
}

function readReply({ model, usage, choices }: Completion, reading: Reading): void {
  reading.model = model;
  if (usage) reading.usage = usageOf(usage, reading.provider);
  const choice = choices?.[0];
  reading.content = choice?.message ? contentOf(choice.message) : choice?.text;
}

function readChunk({ model, usage, choices }: Completion, reading: Reading): void {
  // Azure's first chunk has an empty model.
  reading.model ||= model;
  if (usage) reading.usage = usageOf(usage, reading.provider);
  const choice = choices?.[0];
  reading.isComplete = !!usage && !choice;
  if (!choice || choice.index) return;
  reading.addText(choice.delta?.content ?? choice.delta?.refusal ?? choice.text);
  const call = choice.delta?.tool_calls?.[0]?.function;
  if (call) reading.addText(`${call.name ? `${call.name} ` : ""}${call.arguments ?? ""}`);
}

export const chat: Api<Completion, Completion> = {
  operation: "chat",
  request(args: Args<StreamOptions & { messages: ChatMessage[] }>, resource: Resource, options) {
    const messages = () =>
      args[0].messages.slice(-2).map((message) => ({ role: message.role, content: contentOf(message) }));
    const request = readRequest(args, resource, messages);
    request.change = askForUsage(args, resource, options);
    return request;
  },
  readReply,
  readChunk,
};

export const completions: Api<Completion, Completion> = {
  operation: "text_completion",
  request(args: Args<StreamOptions & { prompt?: unknown }>, resource: Resource, options) {
    const request = readRequest(args, resource, () => [{ role: "user", content: args[0].prompt }]);
    request.change = askForUsage(args, resource, options);
    return request;
  },
  readReply,
  readChunk,
};
