// What the vendor's server sends, written out by the documented shapes.
export const data = (event) => `data: ${JSON.stringify(event)}\n\n`;

const usageMetadata = {
  promptTokenCount: 15,
  toolUsePromptTokenCount: 5,
  cachedContentTokenCount: 8,
  candidatesTokenCount: 5,
  thoughtsTokenCount: 4,
  totalTokenCount: 29,
};
const piece = (part, finishReason) => ({
  modelVersion: "gemini-3-flash",
  candidates: [{ index: 0, content: { role: "model", parts: [part] }, finishReason }],
});

export const reply = (part = { text: "It is Paris." }) => ({ ...piece(part, "STOP"), usageMetadata });
export const events = [
  { ...piece({ text: "It " }), usageMetadata: { promptTokenCount: 15 } },
  piece({ text: "is " }),
  reply({ text: "Paris." }),
].map(data);

const opening = { id: "v1_1", model: "gemini-3-flash", status: "in_progress" };
const usage = {
  total_input_tokens: 20,
  total_cached_tokens: 8,
  total_output_tokens: 5,
  total_thought_tokens: 4,
  total_tokens: 29,
};
export const interaction = {
  ...opening,
  status: "completed",
  steps: [{ type: "model_output", content: [{ type: "text", text: "It is Paris." }] }],
  usage,
};
export const interactionEvents = [
  { event_type: "interaction.created", interaction: opening },
  { event_type: "step.delta", index: 0, delta: { type: "text", text: "It is Paris." } },
  { event_type: "interaction.completed", interaction: { ...opening, status: "completed", usage } },
].map(data);

export const tokens = { prompt_tokens: 20, completion_tokens: 9, cached_tokens: 8, reasoning_tokens: 4 };
