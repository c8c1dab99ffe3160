import { mkdtempSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { openSqliteStore } from "@tracenote/store";
import { onTestFinished } from "vitest";
import { createKey, startTeamServer } from "../src/index.ts";

export function newViewerDir() {
  const folder = mkdtempSync(join(tmpdir(), "viewer-"));
  writeFileSync(join(folder, "index.html"), "<title>Tracenote</title>");
  return folder;
}

/** Unlike fetch, it sends any header as given. */
export function call(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = request(
      url,
      { method: body === undefined ? "GET" : "POST", agent: false, ...options },
      (response) => {
        const { statusCode: status, headers } = response;
        const parse = (content) => (headers["content-type"]?.includes("json") ? JSON.parse(content) : content);
        text(response).then((content) => resolve({ status, headers, body: parse(content) }), reject);
      },
    );
    outgoing.on("error", reject).end(typeof body === "object" && !Buffer.isBuffer(body) ? JSON.stringify(body) : body);
  });
}

/** A team server on a new database, with an ingest key for the agent `bot` and a read key. */
export async function startServer({ wrapStore = (store) => store, ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "server-"));
  const store = await openSqliteStore(join(folder, "server.db"));
  const ingestKey = (await createKey(store, "ingest", "bot")).secret;
  const readKey = (await createKey(store, "read", "ana")).secret;
  const errors = [];
  const settings = {
    viewerDir: newViewerDir(),
    host: "127.0.0.1",
    port: 0,
    onError: (error) => errors.push(error),
    ...options,
  };
  const server = await startTeamServer({ store: await wrapStore(store), ...settings });
  onTestFinished(() => server.close().then(store.close));

  const post = (path, body, headers) =>
    call(`${server.url}/api/v1${path}`, {
      body,
      headers: { "x-agent-id": "bot", "x-agent-key": ingestKey, connection: "keep-alive", ...headers },
    });
  const get = (path, key = readKey) =>
    call(`${server.url}/api/v1${path}`, { headers: { authorization: `Bearer ${key}` } });
  return { ...server, folder, store, settings, errors, ingestKey, readKey, post, get };
}
