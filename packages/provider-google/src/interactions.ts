import { type Api, type Message, type Reading, sumCounts } from "@tracenote/provider-kit";
import { modelName } from "./gemini-content.js";

interface Interaction {
  model?: string;
  status?: string;
  output_text?: string;
  usage?: {
    total_input_tokens?: number;
    total_tool_use_tokens?: number;
    total_cached_tokens?: number;
    total_output_tokens?: number;
    total_thought_tokens?: number;
  };
}

interface InteractionEvent {
  event_type?: string;
  interaction?: Interaction;
  delta?: { type?: string; text?: string };
  error?: { code?: string; message?: string };
}

interface Params {
  model?: string;
  agent?: string;
  stream?: boolean;
  input?: unknown;
  generation_config?: { temperature?: number };
}

function messagesOf(input: unknown): Message[] {
  const turns = [input].flat().slice(-2) as ({ role?: string; type?: string; content?: unknown } | undefined)[];
  if (!turns.every((turn) => turn?.content)) return [{ role: "user", content: input }];
  return turns.map((turn) => ({
    role: turn?.role ?? (turn?.type === "model_output" ? "model" : "user"),
    content: turn?.content,
  }));
}

function readReply({ model, status, usage, output_text }: Interaction, reading: Reading): void {
  reading.model = modelName(model) ?? reading.model;
  reading.content = output_text;
  if (status === "failed") reading.error ??= { name: "InteractionFailed", message: "The interaction failed." };
  if (!usage) return;
  reading.usage = {
    prompt_tokens: sumCounts(usage.total_input_tokens, usage.total_tool_use_tokens),
    completion_tokens: sumCounts(usage.total_output_tokens, usage.total_thought_tokens),
    cached_tokens: usage.total_cached_tokens,
    reasoning_tokens: usage.total_thought_tokens,
  };
}

export const interactions: Api<Interaction, InteractionEvent> = {
  operation: "chat",
  request: ([params, options]: [Params, { signal?: AbortSignal; fetchOptions?: { signal?: AbortSignal } }?]) => ({
    provider: "google",
    model: modelName(params.model ?? params.agent),
    temperature: params.generation_config?.temperature,
    isStream: params.stream,
    signal: options?.signal ?? options?.fetchOptions?.signal,
    messages: () => messagesOf(params.input),
  }),
  readReply,
  readChunk({ event_type: type, interaction, delta, error }, reading) {
    if (delta?.type === "text") reading.addText(delta.text);
    if (error) reading.error = { name: error.code ?? "InteractionFailed", message: error.message ?? "" };
    if (interaction) readReply(interaction, reading);
    if (error || type === "interaction.completed") reading.isComplete = true;
  },
};
