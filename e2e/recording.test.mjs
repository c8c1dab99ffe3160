import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { outline } from "../scripts/scratch/outline.mjs";
import { AGENTS, calls, makeUser, startAgent } from "./harness/agents.mjs";
import { openScreen } from "./harness/copilot-screen.mjs";

async function setUp(host, ...init) {
  const person = makeUser();
  person.tracenote("init", ...init);
  return { person, agent: await startAgent(person, host) };
}

/** The agent has exited, but its transcript is only certain to be whole once the worker has seen it settle. */
async function tracesOf(person) {
  await person.idle();
  expect(person.run(["doctor"]).stdout).toContain("No faults");
  return person.traces();
}

describe.each(["copilot", "claude"])("%s", (host) => {
  const names = Object.fromEntries(Object.entries(AGENTS[host].tools).map(([kind, make]) => [kind, make().name]));

  test("a session's steps, failures and tokens are what the model served, and its secrets are nowhere", async () => {
    const { person, agent } = await setUp(host);
    const { status } = await agent.run("Make the cart total respect quantity, DB_PASSWORD=hunter2", [
      { text: "Reading.", tools: [agent.read("src/cart.js"), agent.read("README.md")] },
      calls(agent.shell("echo API_TOKEN=hunter2; exit 3")),
      calls(agent.edit("src/cart.js", "not there", "x")),
      calls(agent.edit("src/cart.js", "item.price", "item.price * item.quantity")),
      calls(agent.write("src/tax.js", "export const VAT = 0.2;\n")),
      { text: "The total now respects quantity." },
    ]);
    expect(status).toBe(0);

    const [trace, ...others] = await tracesOf(person);
    expect(others).toEqual([]);
    expect(outline(trace)).toEqual([
      "prompt Make the cart total respect quantity, DB_PASSWORD=[REDACTED]",
      ...[
        "model",
        `${names.read} src/cart.js`,
        `${names.read} README.md`,
        "model",
        `${names.shell} error echo API_TOKEN=[REDACTED] exit 3`,
      ].map((line) => `  ${line}`),
      ...[
        "model",
        `${names.edit} error src/cart.js`,
        "model",
        `${names.edit} src/cart.js`,
        "model",
        `${names.write} src/tax.js`,
        "model",
      ].map((line) => `  ${line}`),
    ]);
    expect(trace).toMatchObject({
      name: "Make the cart total respect q…",
      status: "ok",
      output_summary: "The total now respects quantity.",
      errors: [{ error_type: "ToolError", recoverable: true }, { error_type: "ToolError" }],
      llm_usage: agent.model.usage(),
      environment: { framework: agent.framework, user: "Dev", branch: "main", working_directory: person.repo },
    });
    expect(trace.steps.find(({ tool }) => tool?.kind === "shell").tool.exit_code).toBe(3);
    expect(person.filesHolding("hunter2")).toEqual([]);
  });

  test("a subagent's steps nest under its call, and a resumed session stays one trace", async () => {
    const { person, agent } = await setUp(host);
    const subagents = { "Task A": [calls(agent.write("NOTES.md", "notes\n")), { text: "Notes written." }] };
    await agent.run(
      "Have a helper write notes",
      [calls(agent.agent("Task A: write notes")), { text: "The helper is done." }],
      { subagents },
    );
    await agent.run("Thanks", [{ text: "You are welcome." }], { args: ["--continue"] });

    const [trace, ...others] = await tracesOf(person);
    expect(others).toEqual([]);
    expect(outline(trace)).toEqual([
      "prompt Have a helper write notes",
      "  model",
      `  ${names.agent}`,
      "    model",
      `    ${names.write} NOTES.md`,
      "    model",
      "  model",
      "prompt Thanks",
      "  model",
    ]);
    expect(trace).toMatchObject({ output_summary: "You are welcome.", llm_usage: agent.model.usage() });
  });

  test("a model error fails the trace, once", async () => {
    const { person, agent } = await setUp(host);
    await agent.run("Hello", [{ status: 400 }]);
    const [trace] = await tracesOf(person);
    expect(trace).toMatchObject({
      status: "error",
      errors: [{ error_type: "Error", message: expect.stringContaining("scripted failure") }],
    });
    expect(trace.llm_usage).toBeUndefined();
  });

  test("with a person's own hooks as well as the repo's, Node starts once for each event, and not after a read", async () => {
    const { person, agent } = await setUp(host);
    person.tracenote("init", "--user");
    const log = join(person.home, "starts");
    writeFileSync(
      join(person.home, "count.cjs"),
      `if (process.argv[2] === "hook") require("fs").appendFileSync(${JSON.stringify(log)}, process.argv[3] + "\\n");`,
    );
    await agent.run("List", [calls(agent.shell("ls")), calls(agent.read("README.md")), { text: "Listed." }], {
      env: { NODE_OPTIONS: `--require ${person.home}/count.cjs` },
    });
    expect(readFileSync(log, "utf8")).toBe(`${host}\n`.repeat(7));
    const traces = await tracesOf(person);
    expect(traces.map(outline)).toEqual([
      ["prompt List", "  model", `  ${names.shell} ls`, "  model", `  ${names.read} README.md`, "  model"],
    ]);
    expect(traces[0].steps[4]).toMatchObject({
      output_preview: expect.stringContaining("# Shop"),
      duration_ms: expect.any(Number),
    });
  });

  test("a teammate without Tracenote notices nothing", async () => {
    const { person: owner } = await setUp(host);
    owner.git("add", ".");
    owner.git("commit", "-qm", "Add hooks");
    const teammate = makeUser({ cli: null, clone: owner.repo });
    const agent = await startAgent(teammate, host);
    const { status, stdout, stderr } = await agent.run("Add a file", [
      calls(agent.write("new.txt", "new\n")),
      { text: "Added." },
    ]);
    expect([status, teammate.read("new.txt"), existsSync(teammate.state)]).toEqual([0, "new\n", false]);
    expect(stdout + stderr).not.toMatch(/not found|hook error|denied by/i);
  });
});

test("Copilot: a patch yields its files", async () => {
  const { person, agent } = await setUp("copilot");
  const patch =
    "*** Begin Patch\n*** Add File: src/tax.js\n+export const VAT = 0.2;\n*** Delete File: README.md\n*** End Patch\n";
  const env = { COPILOT_MODEL: "gpt-5.4", COPILOT_PROVIDER_WIRE_API: "responses" };
  await agent.run("Add tax", [calls({ name: "apply_patch", args: patch }), { text: "Added." }], { env });
  const [trace] = await tracesOf(person);
  expect(trace.steps[2].tool).toMatchObject({ name: "apply_patch", files: ["src/tax.js", "README.md"] });
  expect(trace.llm_usage).toMatchObject({
    ...agent.model.usage(),
    by_model: [{ provider: "openai", model: "gpt-5.4" }],
  });
});

test("Copilot: with only Claude Code's hooks installed, its session is still Copilot's", async () => {
  const { person, agent } = await setUp("copilot", "--hosts", "claude");
  await agent.run("Read", [calls(agent.read("README.md")), { text: "Read it." }]);
  const [trace] = await tracesOf(person);
  expect(outline(trace)).toEqual(["prompt Read", "  model", "  Read README.md", "  model"]);
  expect(trace).toMatchObject({ environment: { framework: "copilot-cli" }, llm_usage: agent.model.usage() });
});

test("Copilot: an interactive session is listed while it runs, and its compaction is counted", async () => {
  const { person, agent } = await setUp("copilot");
  agent.model.play([calls(agent.read("src/cart.js")), { text: "It sums prices." }, { text: "A summary." }]);
  const screen = await openScreen(person, agent);
  await screen.say("What does the cart do?");
  await screen.waitFor(/It sums prices/);
  await expect
    .poll(() => person.json("list"), { timeout: 60_000 })
    .toMatchObject([{ status: "running", output_summary: "It sums prices." }]);
  await screen.say("/compact");
  await screen.waitFor(/Compaction completed/);
  await screen.say("/exit");
  await screen.waitFor(/Copilot exited with 0/);
  const [trace] = await tracesOf(person);
  expect(outline(trace)).toContain("compaction");
  expect(trace).toMatchObject({
    status: "ok",
    llm_usage: agent.model.usage(),
    environment: { session_end_reason: "user_exit" },
  });
});

test("Claude Code started from inside Copilot is still Claude Code", async () => {
  const { person, agent: copilot } = await setUp("copilot");
  const claude = await startAgent(person, "claude");
  claude.model.play([{ text: "Hello from inside." }]);
  await copilot.run(
    "Ask Claude",
    // Copilot keeps keys in its environment from its shell.
    [calls(copilot.shell(`ANTHROPIC_API_KEY=dummy ${claude.program} -p Hello </dev/null`)), { text: "It answered." }],
    { env: claude.env, args: ["--allow-all-paths"] },
  );
  expect(await tracesOf(person)).toMatchObject([
    { environment: { framework: "copilot-cli" }, llm_usage: copilot.model.usage() },
    {
      environment: { framework: "claude-code" },
      llm_usage: claude.model.usage(),
      output_summary: "Hello from inside.",
    },
  ]);
});

test("Claude Code: a compaction's call is counted, and a fork counts only its own", async () => {
  const { person, agent } = await setUp("claude");
  const args = ["--continue"];
  await agent.run("Read the cart", [calls(agent.read("src/cart.js")), { text: "It sums prices." }]);
  await agent.run("/compact", [{ text: "<summary>The cart was read.</summary>" }], { args });
  await agent.run("Carry on", [{ text: "Carrying on." }], { args });
  await agent.run("Try another way", [{ text: "Forked." }], { args: [...args, "--fork-session"] });
  const [parent, fork] = await tracesOf(person);
  expect(outline(parent)).toEqual([
    "prompt Read the cart",
    "  model",
    "  Read src/cart.js",
    "  model",
    "compaction",
    "model",
    "prompt Carry on",
    "  model",
  ]);
  expect(parent.llm_usage).toMatchObject(agent.model.usage(0, 4));
  expect(outline(fork)).toEqual(["prompt Try another way", "  model"]);
  expect(fork.llm_usage).toMatchObject(agent.model.usage(4));
});

test("Claude Code: a background subagent nests too, and its notification is no prompt", async () => {
  const { person, agent } = await setUp("claude");
  const subagents = { "Task A": [calls(agent.shell("sleep 3; ls src")), { text: "One file." }] };
  await agent.run(
    "List in the background",
    [calls(agent.agent("Task A: list", true)), { text: "It is working." }, { text: "It found one file." }],
    { subagents },
  );
  const [trace] = await tracesOf(person);
  expect(outline(trace).slice(0, 6)).toEqual([
    "prompt List in the background",
    "  model",
    "  Agent",
    "    model",
    "    Bash sleep 3; ls src",
    "    model",
  ]);
  expect(trace.steps.filter(({ action }) => action === "user_prompt")).toHaveLength(1);
  expect(trace).toMatchObject({ output_summary: "It found one file.", llm_usage: agent.model.usage() });
});
