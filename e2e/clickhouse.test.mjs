// The packed store and server on the real ClickHouse engine, through the real client.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { expectSampleWhole } from "../packages/store/test/format-sample.mjs";
import { makeTrace, modelStep } from "../packages/store/test/make-trace.mjs";
import { storeContract } from "../packages/store/test/store-contract.mjs";
import { scratchDir } from "../scripts/scratch/person.mjs";
import { makeUser } from "./harness/agents.mjs";
import { installed } from "./harness/installed.mjs";
import { startListening } from "./harness/listening.mjs";
import { startServe } from "./harness/servers.mjs";

const require = createRequire(join(installed("clickhouse-store"), "any.js"));
const { createClient } = require("@clickhouse/client");
const { openClickHouseStore } = require("@tracenote/store-clickhouse");

const program = fileURLToPath(new URL("harness/clickhouse-http.mjs", import.meta.url));
const startEngine = (data, port = 0) => startListening([program, installed("chdb"), data, port]);

let engine;
let databases = 0;
beforeAll(async () => {
  engine = await startEngine(scratchDir());
});
afterAll(() => engine.stop());

async function command(url, query) {
  const client = createClient({ url });
  await client.command({ query });
  await client.close();
}

async function newDatabase() {
  const name = `test${++databases}`;
  await command(engine.url, `CREATE DATABASE ${name}`);
  return `${engine.url}/${name}`;
}

describe("the store contract on ClickHouse", () => storeContract(async () => openClickHouseStore(await newDatabase())));

test("two servers share keys and traces, and a trace sent to both at once is counted once", async () => {
  const person = makeUser();
  const store = await newDatabase();
  const first = await startServe(person, { store });
  const second = await first.start();
  const steps = [modelStep("claude-haiku-4-5", { prompt_tokens: 1_000_000 })];
  const traces = Array.from({ length: 20 }, (_, at) => makeTrace(`t${at}`, { at, steps }));

  const replies = await Promise.all([first, second, first, second].map(({ post }) => post("/traces", { traces })));
  expect(replies.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  await first.stop("SIGKILL");
  expect(await second.listAll()).toHaveLength(20);
  expect(person.json("stats", "--store", store).total).toMatchObject({ traces: 20, cost_usd: 20 });

  first.admin("delete", "t3");
  expect((await second.get("/usage")).total.traces).toBe(19);
  first.admin("keys", "revoke", "bot");
  await expect.poll(async () => (await second.post("/traces", { traces: [] })).status, { timeout: 30_000 }).toBe(401);
});

test("while ClickHouse is down nothing is acknowledged, and what was acknowledged is there when it is back", async () => {
  const data = scratchDir();
  let own = await startEngine(data);
  onTestFinished(() => own.stop());
  const server = await startServe(makeUser(), { store: own.url });
  const send = async (id) => (await server.post("/traces", { traces: [makeTrace(id)] })).status;
  expect(await send("before")).toBe(200);

  await own.stop("SIGKILL");
  expect([await send("during"), (await fetch(`${server.url}/health`)).status]).toEqual([503, 503]);
  own = await startEngine(data, new URL(own.url).port);
  expect(await send("later")).toBe(200);
  expect((await server.listAll()).map(({ id }) => id).sort()).toEqual(["before", "later"]);
  expect(server.output()).not.toContain("open-sesame");
});

test("a wrong password is named as the cause, and is not printed", () => {
  const { status, stderr } = makeUser().run(["serve", "--store", engine.url.replace("open-sesame", "mistaken")]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("Authentication failed")]);
  expect(stderr).not.toContain("mistaken");
});

test("a database of format 1 opens whole", async () => {
  const url = await newDatabase();
  const dump = readFileSync(new URL("fixtures/clickhouse-format-1.sql", import.meta.url), "utf8");
  for (const statement of dump.split(";\n\n")) await command(url, statement);
  const store = await openClickHouseStore(url);
  onTestFinished(store.close);
  await expectSampleWhole(store);
});

test("a database from a newer release is refused", async () => {
  const url = await newDatabase();
  await (await openClickHouseStore(url)).close();
  await command(url, "INSERT INTO tracenote_format VALUES (99)");
  await expect(openClickHouseStore(url)).rejects.toThrow("newer Tracenote (database format 99");
});
