// What the vendor's server sends, written out by the documented shapes.
export const data = (event) => `data: ${JSON.stringify(event)}\n\n`;
export const DONE = "data: [DONE]\n\n";

const head = { id: "chatcmpl-1", created: 1, model: "gpt-5-0807" };
const chatUsage = {
  prompt_tokens: 20,
  completion_tokens: 9,
  total_tokens: 29,
  prompt_tokens_details: { cached_tokens: 8 },
  completion_tokens_details: { reasoning_tokens: 4 },
};

export const chatReply = (message = { content: "It is Paris." }, finish_reason = "stop") => ({
  ...head,
  object: "chat.completion",
  choices: [{ index: 0, finish_reason, message: { role: "assistant", ...message } }],
  usage: chatUsage,
});

export const chatChunk = (delta, finish_reason = null) =>
  data({ ...head, object: "chat.completion.chunk", choices: [{ index: 0, delta, finish_reason }] });
export const textChunks = [
  chatChunk({ role: "assistant", content: "It is " }),
  chatChunk({ content: "Paris." }),
  chatChunk({}, "stop"),
];
export const usageChunk = data({ ...head, object: "chat.completion.chunk", choices: [], usage: chatUsage });

const text = (value) => ({ type: "output_text", text: value, annotations: [] });
const item = (content) => ({ type: "message", id: "msg_1", role: "assistant", status: "completed", content });
const opening = { id: "resp_1", object: "response", model: "gpt-5-0807", status: "in_progress", output: [] };
const place = { item_id: "msg_1", output_index: 0, content_index: 0 };

export const responseReply = (value = "It is Paris.") => ({
  ...opening,
  status: "completed",
  output: [item([text(value)])],
  usage: {
    input_tokens: 20,
    output_tokens: 9,
    total_tokens: 29,
    input_tokens_details: { cached_tokens: 8 },
    output_tokens_details: { reasoning_tokens: 4 },
  },
});

export const responseEvents = [
  { type: "response.created", response: opening },
  { type: "response.output_item.added", output_index: 0, item: item([]) },
  { type: "response.content_part.added", ...place, part: text("") },
  { type: "response.output_text.delta", ...place, delta: "It is Paris." },
  { type: "response.completed", response: responseReply() },
].map((event, sequence_number) => `event: ${event.type}\n${data({ ...event, sequence_number })}`);

export const tokens = { prompt_tokens: 20, completion_tokens: 9, cached_tokens: 8, reasoning_tokens: 4 };
