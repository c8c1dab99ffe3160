// A model in memory: a 1 KB prompt gets a 200-word reply, whole or a word a chunk.
const WORDS = (
  "the customer wrote that their order arrived late and asked whether a refund is possible, given that the parcel " +
  "was damaged. Please check our policy before you answer: be brief, kind and exact about what happens next."
).split(" ");
const words = (count, from) => Array.from({ length: count }, (_, i) => `${WORDS[(from + i * 7) % WORDS.length]} `);

const PROMPT = words(250, 0).join("").slice(0, 1000);
const REPLY = words(200, 3);

const head = { id: "chatcmpl-1", created: 1, model: "gpt-4o-mini" };
const usage = { prompt_tokens: 250, completion_tokens: 200, total_tokens: 450 };
const message = { role: "assistant", content: REPLY.join("") };
const whole = JSON.stringify({
  ...head,
  object: "chat.completion",
  choices: [{ index: 0, message, finish_reason: "stop" }],
  usage,
});
const chunk = (fields) => JSON.stringify({ ...head, object: "chat.completion.chunk", ...fields });
const events = [
  ...REPLY.map((content) => chunk({ choices: [{ index: 0, delta: { content }, finish_reason: null }] })),
  chunk({ choices: [{ index: 0, delta: {}, finish_reason: "stop" }] }),
  chunk({ choices: [], usage }),
  "[DONE]",
].map((event) => new TextEncoder().encode(`data: ${event}\n\n`));

async function fetch(_url, { body }) {
  if (!body.includes('"stream":true')) return new Response(whole, { headers: { "content-type": "application/json" } });
  let at = 0;
  const pull = (controller) => (at < events.length ? controller.enqueue(events[at++]) : controller.close());
  return new Response(new ReadableStream({ pull }), { headers: { "content-type": "text/event-stream" } });
}

/** Each prompt starts with a mark of its own, by which the sink knows that it has arrived. */
const promptFor = (mark) => `op-${mark}-end ${PROMPT}`;

module.exports = { fetch, promptFor, replyText: message.content };
