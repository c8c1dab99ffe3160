import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openLocalStore } from "@tracenote/store";
import { expect, onTestFinished, test } from "vitest";
import { makeTrace } from "../../store/test/make-trace.mjs";
import { createKey, revokeKeys, startTeamServer, startViewerServer } from "../src/index.ts";
import { call, newViewerDir, startServer } from "./start-server.mjs";

const batch = { traces: [makeTrace("a", { name: "mine" })] };

test("every read needs a read key, and every write the agent's own ingest key", async () => {
  const { post, get, ingestKey, readKey } = await startServer();
  await post("/traces", batch);
  for (const path of ["/traces", "/traces/a", "/usage", "/facets", "/revision"]) {
    const replies = await Promise.all(["", "tnr_wrong", ingestKey, readKey].map((key) => get(path, key)));
    expect(
      replies.map(({ status }) => status),
      path,
    ).toEqual([401, 401, 403, 200]);
  }
  const wrong = [
    { "x-agent-key": "" },
    { "x-agent-key": "tni_wrong" },
    { "x-agent-key": readKey },
    { "x-agent-id": "other" },
  ];
  const replies = await Promise.all(wrong.map((headers) => post("/traces", batch, headers)));
  expect(replies.map(({ status }) => status)).toEqual([401, 401, 403, 403]);
  expect((await post("/agents/other/trace", batch.traces[0])).status).toBe(403);
  expect((await get("/health", "")).body).toEqual({ status: "ok" });
});

test("a new key works at once, but cannot overwrite another agent's trace", async () => {
  const { post, store } = await startServer();
  await post("/traces", batch);
  const other = { "x-agent-id": "other", "x-agent-key": (await createKey(store, "ingest", "other")).secret };
  const theirs = makeTrace("a", { name: "theirs" });
  expect((await post("/traces", { traces: [theirs] }, other)).body).toMatchObject({
    accepted: 0,
    rejected: [{ id: "a" }],
  });
  expect((await post("/agents/other/trace", theirs, other)).status).toBe(403);
  expect((await store.get("a")).name).toBe("mine");
});

test("a revoked key stops working, and the agent's next key still owns its traces", async () => {
  const { post, store } = await startServer();
  await post("/traces", batch);
  expect(await revokeKeys(store, "bot")).toHaveLength(1);
  await expect.poll(async () => (await post("/traces", batch)).body.error, { timeout: 30_000 }).toContain("revoked");
  const { secret } = await createKey(store, "ingest", "bot");
  expect((await post("/traces", batch, { "x-agent-key": secret })).body.accepted).toBe(1);
});

test("keys are not on disk", async () => {
  const { folder, ingestKey, readKey } = await startServer();
  const stored = readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), "latin1"))
    .join();
  expect(stored).toContain('"role":"ingest"');
  for (const key of [ingestKey, readKey]) expect(stored).not.toContain(key.slice(4));
});

test("an address that other machines can reach is refused without authentication", async () => {
  const { store, settings } = await startServer();
  await expect(startTeamServer({ ...settings, store, host: "0.0.0.0", auth: false })).rejects.toThrow(
    "without authentication",
  );
  for (const name of ["bot", "ana"]) await revokeKeys(store, name);
  await expect(startTeamServer({ ...settings, store, host: "0.0.0.0" })).rejects.toThrow("Create a key first");
});

async function startViewer() {
  const store = await openLocalStore(mkdtempSync(join(tmpdir(), "home-")), []);
  const server = await startViewerServer({ store, viewerDir: newViewerDir(), port: 0, onError: () => {} });
  onTestFinished(() => server.close().then(store.close));
  return server;
}

test.each([
  ["ui", startViewer],
  ["serve --no-auth", () => startServer({ auth: false })],
])("%s answers its own page, and no other site", async (_, start) => {
  const { url } = await start();
  const status = async (headers) => (await call(`${url}/api/v1/traces`, { headers })).status;
  for (const headers of [{}, { origin: url }, { host: "localhost:9000" }]) expect(await status(headers)).toBe(200);
  const foreign = [
    { host: "example.test" },
    { host: "127.0.0.1.example.test" },
    { origin: "http://example.test" },
    { origin: "http://127.0.0.1:1" },
    { origin: "null" },
    { "sec-fetch-site": "cross-site" },
  ];
  for (const headers of foreign) expect(await status(headers), JSON.stringify(headers)).toBe(403);
});

test("ui takes no traces, serves only its own files, and lets the page load nothing from outside", async () => {
  const { url } = await startViewer();
  expect((await call(`${url}/api/v1/traces`, { body: batch })).status).toBe(404);
  expect((await call(`${url}/..%2f..%2fpackage.json`)).status).toBe(404);
  const { body, headers } = await call(`${url}/traces/some-id`);
  expect(body).toContain("<title>Tracenote");
  expect(headers["content-security-policy"]).toContain("default-src 'self'");
});
