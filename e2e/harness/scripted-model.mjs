// A model on loopback that answers from a script, and keeps count of the tokens that it served.
// A step is one reply: { text?, tools?: [{ name, args }], status?, before? }. `before` is awaited ahead of the reply.
import { randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { WIRES } from "./model-wires.mjs";

export async function startModel() {
  const requests = [];
  const served = [];
  let queues = { main: [] };

  const server = createServer(async (request, response) => {
    const body = await json(request).catch(() => ({}));
    const wire = WIRES.find(({ path }) => path.test(request.url.split("?")[0]));
    const fail = (status) =>
      response
        .writeHead(status, { "content-type": "application/json" })
        .end('{"type":"error","error":{"type":"invalid_request_error","message":"scripted failure"}}');
    if (!wire || request.method !== "POST") return fail(404);

    const history = wire.history(body);
    requests.push(JSON.stringify(history));
    const firstReply = history.findIndex(
      ({ role, type }) => role === "assistant" || role === "model" || /_call$/.test(type),
    );
    // A subagent of Codex's gets its task after a copy of its parent's conversation.
    const opening = JSON.stringify(
      history.filter(({ type }, i) => firstReply < 0 || i < firstReply || type === "agent_message"),
    );
    // A request that offers no tools is the host's own, such as for a title, and takes no step.
    const queue = wire.offersTools(body)
      ? queues[Object.keys(queues).find((key) => key !== "main" && opening.includes(key)) ?? "main"]
      : [];
    const step = (queue[0]?.status ? queue[0] : queue.shift()) ?? { text: "Done." };
    await step.before?.();
    if (step.status) return fail(step.status);

    // Different for each reply, so that one counted twice or not at all shows in the totals.
    const n = served.length + 1;
    const usage = { input: 100 + n, cacheRead: 1000 * n, cacheWrite: wire.writesCache ? 200 : 0, output: 20 + n };
    served.push(usage);
    const id = randomUUID().replaceAll("-", "");
    const tools = (step.tools ?? []).map((tool, i) => ({ ...tool, id: `call_${id}_${i}` }));
    const result = wire.reply({ body, url: request.url, id, text: step.text, tools, usage });
    if (!Array.isArray(result))
      return response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(result));
    response.writeHead(200, { "content-type": "text/event-stream" });
    for (const data of result)
      response.write(
        `${data.type ? `event: ${data.type}\n` : ""}data: ${data === "[DONE]" ? data : JSON.stringify(data)}\n\n`,
      );
    return response.end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** The conversation in each request, as JSON text. */
    requests,
    /** Loads the next replies. `subagents` maps a piece of a subagent's prompt to its own steps. */
    play(steps = [], subagents = {}) {
      queues = Object.fromEntries(Object.entries({ ...subagents, main: steps }).map(([key, list]) => [key, [...list]]));
    },
    /** What a trace's `llm_usage` must match, for the replies `from` up to `to`. */
    usage(from, to) {
      const replies = served.slice(from, to);
      const sum = (count) => replies.reduce((total, usage) => total + count(usage), 0);
      return {
        prompt_tokens: sum(({ input, cacheRead, cacheWrite }) => input + cacheRead + cacheWrite),
        completion_tokens: sum(({ output }) => output),
        api_calls_count: replies.length,
      };
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
