import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

/** An endpoint on loopback that keeps the traces which it is sent, and answers with its `status`. */
export async function startSink() {
  const sink = { traces: [], keys: [], status: 200 };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const { traces } = JSON.parse(request.headers["content-encoding"] ? gunzipSync(body) : body);
    if (sink.status === 200) sink.traces.push(...traces);
    sink.keys.push(request.headers["x-agent-key"]);
    response.writeHead(sink.status).end(JSON.stringify({ accepted: traces.length, rejected: [] }));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  return Object.assign(sink, { url: `http://127.0.0.1:${server.address().port}` });
}
