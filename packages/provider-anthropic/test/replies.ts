// What the vendor's server sends, written out by the documented shapes.
export const event = (fields) => `event: ${fields.type}\ndata: ${JSON.stringify(fields)}\n\n`;

const input = { input_tokens: 5, cache_read_input_tokens: 8, cache_creation_input_tokens: 7 };
const head = { id: "msg_1", type: "message", role: "assistant", model: "claude-sonnet-5-0101" };

export const reply = (block = { type: "text", text: "It is Paris." }) => ({
  ...head,
  content: [block],
  stop_reason: block.type === "tool_use" ? "tool_use" : "end_turn",
  usage: { ...input, output_tokens: 9 },
});

/** The cache counts come in both the first event and the last. */
export const events = (block = { type: "text", text: "" }, delta = { type: "text_delta", text: "It is Paris." }) =>
  [
    { type: "message_start", message: { ...head, content: [], usage: { ...input, output_tokens: 1 } } },
    { type: "content_block_start", index: 0, content_block: block },
    { type: "content_block_delta", index: 0, delta },
    { type: "content_block_stop", index: 0 },
    {
      type: "message_delta",
      delta: { stop_reason: reply(block).stop_reason },
      usage: { ...input, input_tokens: null, output_tokens: 9 },
    },
    { type: "message_stop" },
  ].map(event);

export const tokens = { prompt_tokens: 20, completion_tokens: 9, cached_tokens: 8, cache_write_tokens: 7 };
