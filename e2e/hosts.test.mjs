import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { outline } from "../scripts/scratch/outline.mjs";
import { CART } from "../scripts/scratch/person.mjs";
import { publish } from "../scripts/scratch/team.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";
import { approveHooks, DIALECTS } from "./harness/codex-gemini.mjs";
import { installed } from "./harness/installed.mjs";

const NAMES = {
  codex: { shell: "Bash", edit: "apply_patch", write: "apply_patch", agent: "spawn_agent" },
  gemini: { shell: "run_shell_command", edit: "replace", write: "write_file", agent: "invoke_agent" },
};

const start = (person, host) =>
  startAgent(person, host, { dialect: DIALECTS[host], folder: installed("codex-gemini") });

/** An agent that will run the hooks which the repo already has. */
async function startReady(person, host) {
  const agent = await start(person, host);
  if (host === "codex") await approveHooks(person, agent);
  return agent;
}

async function tracesOf(person) {
  await person.idle();
  expect(person.json("doctor").filter(({ level }) => level === "warning" || level === "problem")).toEqual([]);
  return person.traces();
}

/** The same home, read by an install that has recorded nothing. */
function imported(person) {
  const newcomer = makeUser({ env: { HOME: person.home } });
  newcomer.tracenote("import", "history");
  return newcomer.traces();
}

const nested = (...lines) => lines.map((line) => `  ${line}`);
const statuses = ({ steps }) => steps.filter(({ tool }) => tool).map(({ status }) => status);

describe.each(["codex", "gemini"])("%s", (host) => {
  const names = NAMES[host];

  test("a resumed session's steps, failures and tokens are what the model served, hooked or imported", async () => {
    const person = makeUser();
    const agent = await start(person, host);
    // With a person's own hooks beside the repo's, each event is still recorded once.
    person.tracenote("init", "--hosts", host, "--user");
    person.tracenote("init", "--hosts", host);
    if (host === "codex") await approveHooks(person, agent);
    const { status } = await agent.run("Make the total respect quantity, DB_PASSWORD=hunter2", [
      { text: "Looking.", tools: [agent.shell("ls src"), agent.shell("echo API_TOKEN=hunter2; exit 3")] },
      calls(agent.edit("src/cart.js", "not there", "x")),
      calls(agent.edit("src/cart.js", "item.price", "item.price * item.quantity")),
      calls(agent.write("src/tax.js", "export const VAT = 0.2;\n")),
      { text: "The total now respects quantity." },
    ]);
    expect(status).toBe(0);
    const again = [{ text: "You are welcome." }];
    if (host === "codex") await agent.run(["resume", "--last", "Thanks"], again);
    else await agent.run("Thanks", again, { args: ["--resume", "latest"] });

    const [trace, ...others] = await tracesOf(person);
    expect(others).toEqual([]);
    expect(outline(trace)).toEqual([
      "prompt Make the total respect quantity, DB_PASSWORD=[REDACTED]",
      ...nested("model", `${names.shell} ls src`, `${names.shell} error echo API_TOKEN=[REDACTED] exit 3`),
      ...nested("model", `${names.edit} error src/cart.js`, "model", `${names.edit} src/cart.js`),
      ...nested("model", `${names.write} src/tax.js`, "model"),
      "prompt Thanks",
      "  model",
    ]);
    expect(trace).toMatchObject({
      status: "ok",
      output_summary: "You are welcome.",
      errors: [{ error_type: "ToolError", recoverable: true }, { error_type: "ToolError" }],
      llm_usage: agent.model.usage(),
      environment: { framework: agent.framework, user: "Dev", branch: "main", session_source: "startup" },
    });
    expect(trace.steps[0].output_preview).toBe("The total now respects quantity.");
    expect(trace.steps[3].tool.exit_code).toBe(3);
    expect(person.filesHolding("hunter2")).toEqual([]);

    expect(imported(person).map((copy) => [outline(copy), copy.llm_usage])).toEqual([
      [outline(trace), trace.llm_usage],
    ]);
    person.tracenote("import", "history");
    expect(person.traces()).toEqual([trace]);
  });

  test("with the connector alone in node_modules, a subagent's work nests under its call", async () => {
    const person = makeUser({ cli: null });
    cpSync(join(installed("connector"), "node_modules"), join(person.repo, "node_modules"), {
      recursive: true,
      verbatimSymlinks: true,
    });
    person.exec("node_modules/.bin/tracenote-connector", "init", "--hosts", host);
    const agent = await startReady(person, host);
    const codex = host === "codex";
    const wait = { name: "wait_agent", namespace: "collaboration", args: { timeout_ms: 60_000 } };
    const finish = codex
      ? { text: "Listed." }
      : calls({ name: "complete_task", args: { result: { response: "Listed." } } });
    await agent.run(
      "Have a helper look",
      [calls(agent.agent("Task A: list")), ...(codex ? [calls(wait)] : []), { text: "The helper is done." }],
      {
        subagents: { "Task A": [calls(agent.shell("ls")), finish] },
        // Codex runs the repo's hooks in the folder that it was started in.
        cwd: join(person.repo, codex ? "src" : ""),
      },
    );
    await person.idle();

    const [trace, ...others] = makeUser({ env: { TRACENOTE_HOME: person.state } }).traces();
    expect(others).toEqual([]);
    expect(outline(trace).slice(0, 6)).toEqual([
      "prompt Have a helper look",
      ...nested("model", names.agent, ...nested("model", `${names.shell} ls`, "model")),
    ]);
    expect(outline(trace).filter((line) => line.includes(names.shell))).toHaveLength(1);
    expect(trace).toMatchObject({ output_summary: "The helper is done.", llm_usage: agent.model.usage() });
    expect(imported(person).map((copy) => [outline(copy), copy.llm_usage])).toEqual([
      [outline(trace), trace.llm_usage],
    ]);
  });

  test("is told of a teammate's work on the other host, and denied once on their lines; its retry lands", async () => {
    const other = host === "codex" ? "gemini" : "codex";
    const ann = makeUser({ name: "Ann" });
    ann.tracenote("init", "--share", "--hosts", "codex,gemini");
    const bob = makeUser({ name: "Bob", clone: publish(ann) });
    const theirs = await startReady(ann, other);
    await theirs.run("Make the cart total respect quantity", [
      calls(theirs.edit("src/cart.js", "item.price", "item.price * item.quantity")),
      { text: "Multiplied each price by its quantity." },
    ]);
    for (const person of [ann, bob]) person.tracenote("sync");
    expect(bob.json("threads")).toMatchObject([
      { user: "Ann", tool: theirs.framework, files_touched: ["src/cart.js"] },
    ]);

    const agent = await startReady(bob, host);
    const edit = agent.edit("src/cart.js", "item.price", "Math.round(item.price)");
    const sibling = agent.edit("src/cart.js", "items.reduce", "[...items].reduce");
    let whenDenied;
    const { status } = await agent.run("Round the cart total", [
      calls(agent.write("src/tax.js", "export const VAT = 0.2;\n")),
      calls(edit, sibling),
      { ...calls(edit), before: () => (whenDenied = bob.read("src/cart.js")) },
      { text: "Rounded." },
    ]);
    expect([status, whenDenied]).toEqual([0, CART]);
    expect(bob.read("src/cart.js")).toBe(CART.replace("item.price", "Math.round(item.price)"));

    const [opening, beforeEdit, afterEdit] = agent.model.requests.filter((text) => text.includes("Round the cart"));
    expect(opening).toContain("Make the cart total respect quantity");
    expect(beforeEdit).not.toContain("stopped this edit");
    expect(afterEdit).toMatch(/Ann is editing src\/cart\.js at line 2.*stopped this edit once/);
    const [trace] = bob.traces();
    expect(statuses(trace)).toEqual(["ok", "denied", "denied", "ok"]);
    expect(trace).toMatchObject({ description: "Round the cart total", errors: [], llm_usage: agent.model.usage() });
  });

  test("is stopped by guard rules, and told why", async () => {
    const person = makeUser();
    const deny_commands = [{ pattern: "git tag", decision: "ask", reason: "Tags are releases." }];
    person.write(".tracenote/config.json", { policy: { deny_commands, protect: ["src/cart.js"] } });
    person.tracenote("init", "--hosts", host);
    const agent = await startReady(person, host);
    const edit = agent.edit("src/cart.js", "item.price", "0");
    const { status } = await agent.run("Release it", [
      calls(agent.shell("git tag v1")),
      calls(edit),
      calls(edit),
      calls(agent.shell("sed -i s/price/cost/ cart.js", join(person.repo, "src"))),
      calls(agent.shell("ls")),
      { text: "I may not." },
    ]);
    expect([status, person.git("tag"), person.read("src/cart.js")]).toEqual([0, "", CART]);
    expect(agent.model.requests.at(-1)).toMatch(/Tags are releases\..*needs the user's approval.*policy\.protect/);
    expect((await tracesOf(person)).map(statuses)).toEqual([["denied", "denied", "denied", "denied", "ok"]]);
  });

  test("a teammate without Tracenote notices nothing", async () => {
    const owner = makeUser();
    owner.tracenote("init", "--hosts", host);
    owner.git("add", ".");
    owner.git("commit", "-qm", "Add hooks");
    const teammate = makeUser({ cli: null, clone: owner.repo });
    const agent = await startReady(teammate, host);
    const { status, stdout, stderr } = await agent.run("Add a file", [
      calls(agent.write("new.txt", "new\n")),
      { text: "Added." },
    ]);
    expect([status, teammate.read("new.txt"), existsSync(teammate.state)]).toEqual([0, "new\n", false]);
    expect(stdout + stderr).not.toMatch(/not found|blocked|clamping|hook.{0,30}(?:failed|error)/i);
  });
});

test("Codex: init and doctor ask for approval until it is given, and again once a hook has changed", async () => {
  const person = makeUser();
  const agent = await start(person, "codex");
  const asks = (text) => /skips (\d+) of Tracenote's hooks/.exec(text)?.[1];
  expect(asks(person.tracenote("init", "--hosts", "codex"))).toBe("9");
  await approveHooks(person, agent);
  expect(person.tracenote("doctor")).toContain("The hooks are approved in Codex CLI.");

  await agent.run("Hello", [{ status: 400 }]);
  expect(await tracesOf(person)).toMatchObject([
    { status: "error", errors: [{ message: expect.stringContaining("scripted failure") }] },
  ]);

  person.write(".codex/hooks.json", person.read(".codex/hooks.json").replace('"timeout": 120', '"timeout": 60'));
  expect(asks(person.tracenote("doctor"))).toBe("1");
});

test("Codex: a compaction's call is counted, and a fork counts only its own", async () => {
  const person = makeUser();
  person.tracenote("init", "--hosts", "codex");
  const agent = await startReady(person, "codex");
  const steps = [calls(agent.shell("ls")), { text: "A summary." }, { text: "Listed." }];
  await agent.run(["-c", "model_auto_compact_token_limit=500", "List"], steps);
  await agent.run(["fork", person.json("list")[0].id, "Try another way"], [{ text: "Forked." }]);
  for (const [parent, fork] of [await tracesOf(person), imported(person)]) {
    expect(outline(parent).filter((line) => line.includes("compaction"))).toHaveLength(1);
    expect(parent).toMatchObject({ output_summary: "Listed.", llm_usage: agent.model.usage(0, 3) });
    expect(outline(fork)).toEqual(["prompt Try another way", "  model"]);
    expect(fork.llm_usage).toMatchObject(agent.model.usage(3));
  }
});
