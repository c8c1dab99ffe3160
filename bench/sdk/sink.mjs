// Takes every tracer's protocol, and counts the operations that arrive. Below /down it drops each connection.
import { once } from "node:events";
import { createServer } from "node:http";
import { gunzipSync } from "node:zlib";

export async function startSink() {
  let marks = new Set();
  let spans = 0;
  const server = createServer(async (request, response) => {
    if (request.url.startsWith("/down")) return void request.socket.destroy();
    const sent = await request.toArray().then(Buffer.concat, () => undefined);
    if (!sent) return;
    const body = (request.headers["content-encoding"] === "gzip" ? gunzipSync(sent) : sent).toString("latin1");
    for (const [mark] of body.matchAll(/op-\d+-end/g)) marks.add(mark);
    spans += body.split('"spanId"').length - 1;
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(answer(request.url)));
  });

  /** How many operations have come since this was last asked. */
  function takeCount() {
    // One of the peers records no content, and so no mark.
    const count = marks.size || spans;
    marks = new Set();
    spans = 0;
    return count;
  }

  function answer(url) {
    if (url === "/info") {
      const batch_ingest_config = { use_multipart_endpoint: true, size_limit: 100, size_limit_bytes: 20 << 20 };
      return { batch_ingest_config, instance_flags: { gzip_body_enabled: true } };
    }
    if (url.endsWith("/login"))
      return { org_info: [{ id: "1", name: "bench", api_url: endpoint, proxy_url: endpoint }] };
    return url.endsWith("/project/register") ? { project: { id: "1", name: "bench" } } : {};
  }

  // A child that never yields to its event loop would not see an idle connection close.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  return { endpoint, takeCount, close: () => server.close().closeAllConnections() };
}
