import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

const REPLIES = {
  "/chat/completions": (content) => ({
    choices: [{ message: { role: "assistant", content } }],
    usage: { prompt_tokens: 1, completion_tokens: 2 },
  }),
  "/v1/messages": (said) => ({
    content: [{ type: "text", text: said }],
    usage: { input_tokens: 10, output_tokens: 20 },
  }),
  ":generateContent": (said) => ({
    candidates: [{ content: { parts: [{ text: said }] }, finishReason: "STOP" }],
    usageMetadata: { promptTokenCount: 100, candidatesTokenCount: 200 },
  }),
};

/** Plays every vendor on loopback, and gives its address. The model "missing" draws a 400. */
export async function startVendors(reply = "Paris") {
  const server = createServer(async (request, response) => {
    const isMissing = (await text(request)).includes('"missing"');
    const [, make] = Object.entries(REPLIES).find(([path]) => request.url.includes(path));
    response.writeHead(isMissing ? 400 : 200, { "content-type": "application/json" });
    response.end(JSON.stringify(isMissing ? { error: { message: reply } } : make(reply)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}
