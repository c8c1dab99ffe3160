// The ways to install the connector and the CLI, each outside the checkout and with the real agents.
import { cpSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { processesOf } from "../scripts/scratch/processes.mjs";
import { startSink } from "../scripts/scratch/sink.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";
import { installed } from "./harness/installed.mjs";
import { startUi } from "./harness/servers.mjs";

describe.each([
  [process.version.split(".")[0], () => process.execPath],
  ["v24", () => join(installed("node24"), "node_modules/node/bin/node")],
])("on Node %s", (version, node) => {
  function user(options) {
    const person = makeUser(options);
    rmSync(join(person.home, "bin/node"));
    symlinkSync(node(), join(person.home, "bin/node"));
    expect(person.exec("node", "--version").split(".")[0]).toBe(version);
    return person;
  }

  /** Gives what the session's trace must match. */
  async function work(person, host) {
    const agent = await startAgent(person, host);
    await agent.run("List", [calls(agent.shell("ls src")), { text: "Listed." }]);
    await person.idle();
    return {
      status: "ok",
      output_summary: "Listed.",
      steps: [{ input_preview: "List" }, {}, { input_preview: "ls src", output_preview: "cart.js" }, {}],
      llm_usage: agent.model.usage(),
      environment: { framework: agent.framework },
    };
  }

  test("the connector alone in a repo can init, record and deliver, with no database", async () => {
    const sink = await startSink();
    const person = user({ cli: null, env: { TRACENOTE_ENDPOINT: sink.url } });
    const modules = join(person.repo, "node_modules");
    cpSync(join(installed("connector"), "node_modules"), modules, { recursive: true, verbatimSymlinks: true });
    expect(readdirSync(modules, { recursive: true }).filter((path) => /libsql|@tracenote\/store/.test(path))).toEqual(
      [],
    );
    const connector = (...args) => person.exec("node_modules/.bin/tracenote-connector", ...args);

    connector("init");
    const expected = [await work(person, "copilot"), await work(person, "claude")];
    // A trace is sent again if it gains something after its end.
    expect([...new Map(sink.traces.map((trace) => [trace.id, trace])).values()]).toMatchObject(expected);
    expect(connector("doctor")).toMatch(/Last event: hook claude SessionEnd[\s\S]*No faults/);
    expect(processesOf(person)).toEqual([]);

    // The whole CLI, installed later, reads what the connector kept.
    expect(user({ env: { TRACENOTE_HOME: person.state } }).traces()).toMatchObject(expected);
  });

  test.each([
    [".pack/", "copilot", () => join(installed("cli"), "node_modules/.bin/tracenote")],
    ["a git URL", "claude", () => join(installed("cli-from-git"), "bin/tracenote")],
  ])("the CLI from %s records %s, shows it, serves its page and uninstalls", async (_, host, cli) => {
    const person = user({ cli: cli() });
    person.tracenote("init");
    const expected = await work(person, host);
    const [trace] = person.traces();
    expect(trace).toMatchObject(expected);
    expect(person.run(["show"])).toMatchObject({ stdout: expect.stringContaining("Listed."), stderr: "" });
    expect(person.tracenote("doctor")).toContain("No faults");

    const { url } = await startUi(person, { node: node() });
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
    expect((await fetch(new URL(script, url))).headers.get("content-type")).toContain("javascript");

    person.tracenote("uninstall");
    expect(person.git("status", "--porcelain")).toBe("");
  });
});
