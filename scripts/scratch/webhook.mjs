import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A webhook on loopback, for one test. It keeps what it accepts in `got`; set `status` to have it refuse. */
export async function startWebhook() {
  const webhook = { got: [], status: 200 };
  const server = createServer(async (request, response) => {
    const body = await json(request);
    if (webhook.status === 200) webhook.got.push({ path: request.url, headers: request.headers, body });
    // Real ones repeat a part of the request in an error.
    response.writeHead(webhook.status).end(JSON.stringify({ error: `No hook at ${request.url}` }));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  return Object.assign(webhook, {
    url: `http://127.0.0.1:${server.address().port}`,
    bodies: () => webhook.got.map(({ body }) => body),
  });
}
