// What real senders record, sent to the packed `tracenote serve` and read in real Chromium.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { runAsync } from "../scripts/scratch/person.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";
import { openPage, screenshot, textsOf } from "./harness/browser.mjs";
import { installed } from "./harness/installed.mjs";
import { startModel } from "./harness/scripted-model.mjs";
import { startServe } from "./harness/servers.mjs";

const CART_TEST = `import assert from "node:assert";
import { total } from "../src/cart.js";
assert.equal(total([{ price: 5, quantity: 3 }]), 15);
assert.equal(total([{ price: 0.1, quantity: 3 }]), 0.3);
`;

async function signIn({ url, readKey }, options) {
  const page = await openPage(url, options);
  await page.getByLabel("Read key").fill(readKey);
  await page.getByRole("button", { name: "Sign in" }).click();
  return page;
}

/** For a picture, the model takes about as long as a real one. */
const paced = (steps) =>
  steps.map((step, i) => ({ ...step, before: () => sleep(process.env.SCREENSHOTS ? 900 + (i % 3) * 650 : 0) }));

test("a real Claude Code session travels through serve, and is seen with its subagent, failure and tokens", async () => {
  const server = await startServe(makeUser());
  const person = makeUser({ name: "Ana", env: server.senderEnv });
  person.write("package.json", { type: "module", scripts: { test: "node test/cart.test.js" } });
  person.git("checkout", "-qb", "cart-quantity");
  person.tracenote("init");
  const agent = await startAgent(person, "claude");
  const test = agent.shell("node test/cart.test.js");
  const { status } = await agent.run(
    "Make the cart total respect quantity, and add a test",
    paced([
      { text: "I'll read the cart first.", tools: [agent.read("src/cart.js"), agent.read("package.json")] },
      { text: "Let me see who calls it.", tools: [agent.agent("Find every caller of total()")] },
      { text: "It is safe to change.", tools: [agent.edit("src/cart.js", "item.price", "item.price * item.quantity")] },
      { text: "Now a test.", tools: [agent.write("test/cart.test.js", CART_TEST)] },
      calls(test),
      {
        text: "A rounding error. I'll sum in cents.",
        tools: [
          agent.edit("src/cart.js", "item.price * item.quantity, 0)", "item.price * 100 * item.quantity, 0) / 100"),
        ],
      },
      calls(test),
      {
        text: "Passing. I'll drop the test's old helper too.",
        tools: [agent.write("src/index.js", 'export * from "./cart.js";\n')],
      },
      { text: "The total now respects quantity and sums in cents. The new test passes." },
    ]),
    {
      args: ["--model", "claude-sonnet-4-5"],
      subagents: {
        "Find every caller": paced([
          calls(agent.shell("grep -rn 'total(' src")),
          { text: "Only src/cart.js defines it, and nothing else calls it." },
        ]),
      },
    },
  );
  expect(status).toBe(0);
  await person.idle();
  person.tracenote("flush");

  const page = await signIn(server, { deviceScaleFactor: 2 });
  await textsOf(page.locator("tbody tr")).toEqual([expect.stringMatching(/cart-quantity Claude Code A Ana/)]);
  await page.locator(".row-link").click();
  await textsOf(page.getByRole("treeitem", { level: 3 })).toContainEqual(expect.stringContaining("grep -rn"));
  const [{ usage }] = await server.listAll();
  const { api_calls_count, ...tokens } = agent.model.usage();
  expect(usage).toMatchObject({ ...tokens, model_calls: api_calls_count, unpriced_calls: 0 });
  await textsOf(page.locator(".findings b")).toEqual(["Edited without running anything"]);
  await screenshot(page, "trace");

  await page.keyboard.press("t");
  await page.keyboard.press("e");
  await textsOf(page.getByRole("complementary", { name: "Step" })).toEqual([
    expect.stringMatching(/AssertionError.*Exit code 1/),
  ]);
  await screenshot(page, "trace-dark");
});

test("a real OpenAI call travels through serve, and is seen with its tokens, cost and nested trace", async () => {
  const server = await startServe(makeUser());
  const model = await startModel();
  onTestFinished(model.close);
  const person = makeUser({
    env: { ...server.senderEnv, OPENAI_BASE_URL: `${model.url}/v1`, OPENAI_API_KEY: "dummy" },
  });
  symlinkSync(join(installed("viewer-service"), "node_modules"), join(person.repo, "node_modules"));
  person.write("service.mjs", readFileSync(new URL("fixtures/support-service.mjs", import.meta.url)));
  const run = await runAsync(["node", "service.mjs", "Where is my parcel?"], { cwd: person.repo, env: person.env });
  expect(run).toMatchObject({ status: 0, stderr: "" });

  const page = await signIn(server);
  await page.getByRole("link", { name: "Answer an email" }).click();
  await page.getByRole("link", { name: "Classify" }).click();
  await textsOf(page.getByRole("heading", { level: 1 })).toEqual(["Classify"]);
  await page.getByRole("treeitem", { name: /gpt-5-mini/ }).click();
  await textsOf(page.getByRole("region", { name: "Model call" })).toEqual([
    expect.stringMatching(/openai Input tokens 1,101 Read from cache 1,000 Output tokens 21 .*at list price/),
  ]);
  await textsOf(page.getByRole("region", { name: "Input" })).toEqual([expect.stringContaining("Where is my parcel?")]);
  await screenshot(page, "service");
  const { usage } = (await server.listAll()).find(({ name }) => name === "Classify");
  // Fresh input at $0.25 a million tokens, cached input at $0.025, and output at $2.
  expect(usage.cost_usd).toBeCloseTo((101 * 0.25 + 1000 * 0.025 + 21 * 2) / 1e6, 6);
  expect((await server.get("/usage")).total).toMatchObject({ traces: 2, prompt_tokens: model.usage().prompt_tokens });
});

test("the page asks for a read key, refuses an ingest key, and signs out when its key is revoked", async () => {
  const server = await startServe(makeUser());
  const page = await signIn({ ...server, readKey: server.ingestKey });
  await textsOf(page.getByRole("alert")).toEqual(["An ingest key cannot read; use a read key."]);
  await screenshot(page, "sign-in");
  await page.getByLabel("Read key").fill(server.readKey);
  await page.getByLabel("Read key").press("Enter");
  await textsOf(page.locator(".notice h2")).toEqual(["No traces yet"]);
  server.admin("keys", "revoke", "ana");
  await textsOf(page.locator(".notice h2")).toEqual(["Sign in to your team's traces"]);
});
