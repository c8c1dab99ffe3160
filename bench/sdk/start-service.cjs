const { createRequire } = require("node:module");
const { join } = require("node:path");
const { fetch, replyText } = require("./model.cjs");
const tracers = require("./tracers.cjs");

/** Sets up one tracer from the install in the working folder, and gives its `flush` and each kind of work. */
exports.startService = (name, endpoint) => {
  const load = createRequire(join(process.cwd(), "service.js"));
  const { packages, start } = tracers[name];
  const tracer = start(packages.map(load), endpoint);
  const { OpenAI } = load("openai");
  tracer.instrument?.(OpenAI);
  const client = tracer.watch(new OpenAI({ apiKey: "dummy", baseURL: endpoint, fetch }));

  const request = (content) => ({ model: "gpt-4o-mini", temperature: 0.2, messages: [{ role: "user", content }] });
  const call = async (prompt) => (await client.chat.completions.create(request(prompt))).choices[0].message.content;
  async function stream(prompt) {
    const body = { ...request(prompt), stream: true, stream_options: { include_usage: true } };
    let text = "";
    for await (const chunk of await client.chat.completions.create(body)) text += chunk.choices[0]?.delta.content ?? "";
    return text;
  }
  const agent = tracer.trace("Agent", call);
  async function turn(prompt) {
    const text = await agent(prompt);
    await new Promise(setImmediate);
    return text;
  }
  return { flush: tracer.flush, work: { call, stream, fn: tracer.trace("Classifier", async () => replyText), turn } };
};
