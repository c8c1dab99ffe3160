// What real senders record, sent to the packed `tracenote serve` and read in real Chromium.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { runAsync } from "../scripts/scratch/person.mjs";
import { makeUser, startAgent } from "./harness/agents.mjs";
import { screenshot, signIn, textsOf } from "./harness/browser.mjs";
import { installed } from "./harness/installed.mjs";
import { startModel } from "./harness/scripted-model.mjs";
import { startServe } from "./harness/servers.mjs";

const CART_TEST = `import { total } from "../src/cart.js";
const got = total([{ price: 0.1, quantity: 3 }]);
if (got !== 0.3) {
  console.error("FAIL three items at 0.10\\n  expected 0.3\\n  received", got);
  process.exit(1);
}
`;

/** For a picture, the model takes about as long as a real one. */
const paced = (steps) =>
  steps.map((step, i) => ({ ...step, before: () => sleep(process.env.SCREENSHOTS ? 900 + (i % 3) * 650 : 0) }));

test("a real Claude Code session travels through serve, and is seen with its subagent, failure, deny and tokens", async () => {
  const server = await startServe(makeUser());
  const person = makeUser({ name: "Ana", env: server.senderEnv });
  person.write("package.json", { type: "module", scripts: { test: "node test/cart.test.js" } });
  person.git("checkout", "-qb", "cart-quantity");
  person.write(".tracenote/config.json", {
    policy: {
      protect: [{ pattern: "package.json", reason: "Ask before changing the package's scripts or dependencies." }],
    },
  });
  person.tracenote("init");
  const agent = await startAgent(person, "claude");
  const test = agent.shell("node test/cart.test.js");
  const search = agent.agent("Find every caller of total()");
  const { status } = await agent.run(
    "Make the cart total respect quantity, and add a test",
    paced([
      { text: "I'll read the cart first.", tools: [agent.read("src/cart.js"), agent.read("package.json")] },
      {
        text: "Let me see who calls it.",
        tools: [{ ...search, args: { ...search.args, description: "Find its callers" } }],
      },
      { text: "It is safe to change.", tools: [agent.edit("src/cart.js", "item.price", "item.price * item.quantity")] },
      { text: "Now a test.", tools: [agent.write("test/cart.test.js", CART_TEST)] },
      { text: "Running it.", tools: [test] },
      {
        text: "A rounding error. I'll add a decimal library.",
        tools: [agent.edit("package.json", '"type"', '"dependencies": { "big.js": "7" },\n  "type"')],
      },
      {
        text: "That file is protected. I'll sum in cents.",
        tools: [
          agent.edit("src/cart.js", "item.price * item.quantity, 0)", "item.price * 100 * item.quantity, 0) / 100"),
        ],
      },
      { text: "Once more.", tools: [test] },
      {
        text: "Passing. I'll export it too.",
        tools: [agent.write("src/index.js", 'export * from "./cart.js";\n')],
      },
      { text: "The total now respects quantity and sums in cents. The new test passes." },
    ]),
    {
      args: ["--model", "claude-sonnet-4-5"],
      subagents: {
        "Find every caller": paced([
          { text: "Searching src.", tools: [agent.shell("grep -rn 'total(' src")] },
          { text: "Nothing else calls it." },
        ]),
      },
    },
  );
  expect(status).toBe(0);
  await person.idle();
  person.tracenote("flush");

  const page = await signIn(server, { deviceScaleFactor: 1.5, viewport: { width: 1440, height: 944 } });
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
    expect.stringMatching(/FAIL three items.*Exit code 1/),
  ]);
  await screenshot(page, "trace-dark");
  await page.keyboard.press("e");
  await textsOf(page.getByRole("region", { name: "Why it was denied" })).toEqual([
    expect.stringContaining("Ask before"),
  ]);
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
