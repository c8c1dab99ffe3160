// `tracenote ui` and `tracenote serve`, run from the packed CLI by a scratch person.
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { startListening } from "./listening.mjs";

async function start(person, args, node) {
  const server = await startListening([join(person.home, "bin/tracenote"), ...args], {
    cwd: person.repo,
    env: person.env,
    node,
  });
  onTestFinished(() => server.stop("SIGKILL"));
  return server;
}

export const startUi = (person, { port = 0, node } = {}) =>
  start(person, ["ui", "--no-open", "--port", String(port)], node);

/** A team server with an ingest key for the agent `bot`, and a read key. `start` runs one more with the same keys. */
export async function startServe(person, { store, args = [], node } = {}) {
  const place = store ? ["--store", store] : [];
  const admin = (...words) => person.tracenote("serve", ...words, ...place).trim();
  const ingestKey = admin("keys", "create", "bot");
  const readKey = admin("keys", "create", "ana", "--read");

  async function startOne(port = 0) {
    const server = await start(person, ["serve", "--port", String(port), ...place, ...args], node);
    const headers = { "x-agent-key": ingestKey, authorization: `Bearer ${readKey}` };
    const call = (path, options) => fetch(`${server.url}/api/v1${path}`, { headers, ...options });
    const get = async (path) => (await call(path)).json();
    return {
      ...server,
      port: new URL(server.url).port,
      /** What a sender needs in its environment. */
      senderEnv: { TRACENOTE_ENDPOINT: server.url, TRACENOTE_AGENT_ID: "bot", TRACENOTE_AGENT_SECRET: ingestKey },
      post: (path, body) => call(path, { method: "POST", body: JSON.stringify(body) }),
      get,
      async listAll() {
        const all = [];
        for (let page = { next: "" }; page.next !== undefined; all.push(...page.traces)) {
          page = await get(`/traces?limit=200&after=${encodeURIComponent(page.next)}`);
        }
        return all;
      },
    };
  }
  return { ...(await startOne()), start: startOne, admin, ingestKey, readKey };
}
