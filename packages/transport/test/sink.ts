import { mkdtempSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

export const newHome = () => mkdtempSync(join(tmpdir(), "home-"));

/** Every byte under a folder. */
export const everythingIn = (dir) =>
  readdirSync(dir, { recursive: true })
    .map((name) => join(dir, name))
    .map((path) => (statSync(path).isFile() ? readFileSync(path, "utf8") : ""))
    .join("\n");

/** An endpoint on loopback. `sink.answer(request)` gives `{ status, headers, body }`, or "hang". */
export async function startSink(answer = () => ({})) {
  const sink = { answer, requests: [], accepted: [], traces: () => sink.accepted.flatMap(({ json }) => json.traces) };
  const server = createServer(async (incoming, response) => {
    const sent = await incoming.toArray().then(Buffer.concat, () => undefined);
    if (!sent) return;
    const body = incoming.headers["content-encoding"] === "gzip" ? gunzipSync(sent) : sent;
    const json = incoming.headers["content-type"] === "application/json" ? JSON.parse(body) : undefined;
    const request = { url: incoming.url, headers: incoming.headers, body, json, at: Date.now() };
    sink.requests.push(request);
    const reply = await sink.answer(request);
    if (reply === "hang") return;
    const { status = 200, headers, body: content = {} } = reply;
    if (status === 200) sink.accepted.push(request);
    response.writeHead(status, headers).end(content.constructor === Object ? JSON.stringify(content) : content);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  sink.endpoint = `http://127.0.0.1:${server.address().port}`;
  sink.close = () => {
    server.closeAllConnections();
    server.close();
  };
  onTestFinished(sink.close);
  return sink;
}

export const aTrace = (id, fields = {}) => ({
  schema_version: 1,
  id,
  name: "Classifier",
  description: "",
  current_datetime: "2026-01-02T03:04:05.006Z",
  duration: 1.5,
  status: "ok",
  steps: [],
  errors: [],
  environment: { framework: "node" },
  ...fields,
});

export const aCall = (id, fields = {}) => ({
  id,
  action: "llm_call",
  description: "chat gpt-5",
  started_at: "2026-01-02T03:04:05.100Z",
  duration_ms: 250.5,
  status: "ok",
  llm: { provider: "openai", model: "gpt-5", prompt_tokens: 10, completion_tokens: 5 },
  ...fields,
});
