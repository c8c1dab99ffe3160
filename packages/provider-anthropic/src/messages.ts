import { type Api, type Reading, sumCounts } from "@tracenote/provider-kit";

interface MessageUsage {
  input_tokens?: number | null;
  output_tokens?: number | null;
  cache_read_input_tokens?: number | null;
  cache_creation_input_tokens?: number | null;
  output_tokens_details?: { thinking_tokens?: number } | null;
}

interface Block {
  type?: string;
  name?: string;
  input?: unknown;
  content?: unknown;
}

interface Message {
  model?: string;
  usage?: MessageUsage;
  content?: string | Block[];
}

interface MessageEvent {
  type?: string;
  message?: Message;
  usage?: MessageUsage;
  content_block?: Block;
  delta?: { text?: string; partial_json?: string };
  error?: { type?: string; message?: string };
}

interface Body {
  model?: string;
  temperature?: number;
  stream?: boolean;
  system?: string | Block[];
  messages: { role: string; content: string | Block[] }[];
}

/** Each event repeats the totals so far, with `null` for those that have not changed, so none is added to another. */
function readUsage(usage: MessageUsage | undefined, reading: Reading): void {
  const given = Object.entries(usage ?? {}).filter(([, value]) => value !== null && value !== undefined);
  const totals: MessageUsage = Object.assign(reading.state ?? {}, Object.fromEntries(given));
  reading.state = totals;
  reading.usage = {
    prompt_tokens: sumCounts(totals.input_tokens, totals.cache_read_input_tokens, totals.cache_creation_input_tokens),
    completion_tokens: totals.output_tokens ?? undefined,
    cached_tokens: totals.cache_read_input_tokens ?? undefined,
    cache_write_tokens: totals.cache_creation_input_tokens ?? undefined,
    reasoning_tokens: totals.output_tokens_details?.thinking_tokens,
  };
}

function contentOf(content: Message["content"]): unknown {
  if (!Array.isArray(content)) return content;
  return content.flatMap((block) => {
    if (block.type === "tool_use") return [block.name, block.input];
    if (block.type === "tool_result") return block.content;
    return block.type?.endsWith("thinking") ? [] : block;
  });
}

export const messages: Api<Message, MessageEvent> = {
  operation: "chat",
  request: ([body, options]: [Body, { signal?: AbortSignal }?]) => ({
    provider: "anthropic",
    model: body.model,
    temperature: body.temperature,
    isStream: body.stream,
    signal: options?.signal,
    messages: () =>
      [...(body.system ? [{ role: "system", content: body.system }] : []), ...body.messages.slice(-2)].map(
        ({ role, content }) => ({ role, content: contentOf(content) }),
      ),
  }),
  readReply({ model, usage, content }, reading) {
    reading.model = model;
    readUsage(usage, reading);
    reading.content = contentOf(content);
  },
  readChunk(event, reading) {
    if (event.type === "content_block_delta") reading.addText(event.delta?.text ?? event.delta?.partial_json);
    else if (event.type === "message_delta") readUsage(event.usage, reading);
    else if (event.type === "message_stop") reading.isComplete = true;
    else if (event.type === "message_start") {
      reading.model = event.message?.model;
      readUsage(event.message?.usage, reading);
    } else if (event.type === "error") {
      reading.error = { name: event.error?.type ?? "APIError", message: event.error?.message ?? "" };
      reading.isComplete = true;
    } else if (event.content_block?.name) reading.addText(`\n${event.content_block.name} `);
  },
};
