// What every host must do. A new host joins by adding its dialect to scripts/scratch/hosts/.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { agentEventSchema, traceSchema } from "@tracenote/schema";
import { readLog } from "@tracenote/state";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { buildTrace, HOSTS, importHistory, journalIds, loadConfig, readJournal, repoPath } from "../src/index.js";
import { install, uninstall } from "../src/install/install.js";
import { prepareEvent } from "../src/journal/prepare-event.js";
import { inProcess } from "./in-process.mjs";
import { EDIT, playTurn, playWhole, sessionOf } from "./speaking.mjs";
import { oddValue, variants } from "./variants.mjs";

const SECRET = "hunter2";
const withPlugin = (onEvent) => inProcess({ plugins: [{ name: "test", onEvent }] });
const isEdit = ({ type, tool }) => type === "tool_start" && tool.kind === "edit";

/** The steps in words that are the same for every host. */
const stepsOf = ({ steps }) =>
  outline({ steps: steps.map((step) => ({ ...step, tool: step.tool && { name: step.tool.kind } })) });
const TURN = [
  "prompt Fix the total",
  "  model",
  "  shell ls src",
  "  shell error npm test",
  "  model",
  "  edit src/cart.js",
  "  edit src/tax.js",
  "  model",
];

describe.each(HOSTS.map((host) => [host.name, host]))("%s", (name, host) => {
  test.each(["hooked", "imported", "hooked, then imported", "imported, then hooked"])(
    "a session that is %s is one trace, with its steps and tokens",
    async (how) => {
      const dev = inProcess();
      let isHooked = how.startsWith("hooked");
      const session = sessionOf(dev, name, {
        hook: (event, payload, now) => (isHooked ? dev.hook(name, event, payload, { now }).stdout : ""),
      });
      session.start();
      playTurn(session);
      if (how.includes("imported")) importHistory(dev.runtime);
      isHooked = how.includes("hooked");
      playTurn(session);
      session.end();
      if (how.endsWith("imported")) importHistory(dev.runtime);

      const [trace, ...others] = await dev.traces();
      expect([traceSchema.parse(trace), ...others]).toEqual([trace]);
      expect(stepsOf(trace)).toEqual([...TURN, ...TURN]);
      const error = { error_type: "ToolError", message: "1 failed", recoverable: true };
      expect(trace).toMatchObject({
        id: session.id,
        status: "ok",
        output_summary: "Fixed.",
        errors: [error, error],
        llm_usage: session.usage,
        environment: { framework: host.framework, working_directory: dev.repo },
      });
      expect(trace.steps[3].tool.exit_code).toBe(3);
      expect([session.heard, readLog(dev.state, "faults")]).toEqual([[], []]);
    },
  );

  test("plug-ins get the same kinds, files and edits, and can tell one reply's calls from the next's", () => {
    const seen = [];
    const dev = withPlugin(({ event, raw, batch, isInBatch, root, cwd }) => {
      if (event.type !== "tool_start") return;
      const edits = raw.request.edits?.map((edit) => ({ ...edit, path: repoPath(edit.path, root, cwd) }));
      seen.push({ ...event.tool, command: raw.request.command, edits, batch: batch() });
      seen.at(-1).firstOfBatch = seen.findIndex((call) => isInBatch(call.batch));
    });
    playWhole(sessionOf(dev, name));
    expect(seen).toMatchObject([
      { kind: "shell", command: "ls src", files: [] },
      { kind: "shell", command: "npm test" },
      {
        kind: "edit",
        files: [EDIT.file],
        edits: [{ path: EDIT.file, replacements: [{ old: EDIT.from, new: EDIT.to }] }],
      },
      { kind: "edit", files: ["src/tax.js"], edits: [{ path: "src/tax.js", content: "VAT\n" }] },
    ]);
    expect(seen.map(({ firstOfBatch }) => firstOfBatch)).toEqual([0, 0, 2, 2]);
  });

  test.each(["deny", "ask"])("a call is stopped by %s, with its reason", async (decision) => {
    let count = 0;
    const dev = withPlugin(({ event }) =>
      isEdit(event) && count++ === 0
        ? { decision: { decision, rule: "test", reason: "Ann is there." }, notice: "Careful." }
        : undefined,
    );
    const session = sessionOf(dev, name);
    session.start();
    session.prompt("Edit");
    session.work("Editing.", EDIT);
    session.work("Again.", EDIT);
    session.answer("Done.");
    const [{ denied, asked, notice }, ...more] = session.heard;
    expect([denied ?? (decision === "ask" && asked), notice, more]).toEqual([
      expect.stringContaining("Ann is there."),
      "Careful.",
      [],
    ]);
    const [trace] = await dev.traces();
    expect(trace.steps.flatMap(({ tool, status }) => (tool ? status : []))).toEqual([denied ? "denied" : "ok", "ok"]);
  });

  test.each(["session_start", "prompt", "tool_start", "tool_end"])(
    "context given on %s reaches the model once, and stays out of the trace",
    async (type) => {
      let count = 0;
      const dev = withPlugin(({ event }) =>
        event.type === type && count++ === 0 ? { context: "Ann is in cart.js." } : undefined,
      );
      const session = playWhole(sessionOf(dev, name));
      expect(session.heard.map(({ context }) => context)).toEqual(["Ann is in cart.js."]);
      const [trace] = await dev.traces();
      expect(stepsOf(trace)).toEqual(TURN);
      expect(JSON.stringify(trace)).not.toContain("Ann is");
    },
  );

  test("the end of a turn shows a notice, and gives no context that would make the model go on", () => {
    const dev = withPlugin(({ event }) =>
      event.type === "turn_end" ? { context: "More.", notice: "Shared." } : undefined,
    );
    expect(playWhole(sessionOf(dev, name)).heard.map(({ context, notice }) => [context, notice])).toEqual([
      [undefined, "Shared."],
    ]);
  });

  /** The payloads and rows of a whole session, with nothing recorded. */
  function samples(dev) {
    const [hooks, rows] = [[], []];
    const hook = (event, payload) => hooks.push({ event, payload }) && "";
    const { id, path } = playWhole(sessionOf(dev, name, { hook, row: (_, row) => rows.push(structuredClone(row)) }));
    return { id, path, hooks, rows };
  }

  test("a secret in any field of a payload or a row is written nowhere", async () => {
    const dev = inProcess();
    const { path, hooks, rows } = samples(dev);
    const planted = (part) => (typeof part === "string" ? [`${part} DB_PASSWORD=${SECRET}`] : []);
    for (const { event, payload } of hooks)
      for (const variant of variants(payload, planted)) dev.hook(name, event, variant);
    const lines = rows.flatMap((row) => [row, ...variants(row, planted)]).map((row) => JSON.stringify(row));
    // Read in pieces, so that what the reader keeps between rows is written too.
    for (let end = 0; end < lines.length + 20; end += 20) {
      writeFile(path, `${lines.slice(0, end).join("\n")}\n`);
      importHistory(dev.runtime);
    }
    await dev.traces();
    expect(dev.filesHolding("DB_PASSWORD=[REDACTED]")).not.toEqual([]);
    expect(dev.filesHolding(SECRET)).toEqual([]);
  });

  test("any value in any field gives valid events and a valid trace", () => {
    const dev = inProcess();
    const { id, path, hooks, rows } = samples(dev);
    dev.hook(name, hooks[0].event, hooks[0].payload);
    const { events: opening } = readJournal(dev.state, journalIds(dev.state)[0]);
    const how = { ...loadConfig(dev.state, undefined, dev.env, dev.runtime.checker), root: dev.repo, cwd: dev.repo };

    const property = fc.property(oddValue, (value) => {
      const told = hooks.flatMap(({ event, payload }) =>
        [...variants(payload, () => [value])].flatMap((variant) => {
          try {
            return host.parse({ event, payload: variant, env: dev.env, now: Date.now() }).events;
          } catch (error) {
            expect(error.message).toBe("The payload has no session_id.");
            return [];
          }
        }),
      );
      const state = {};
      const changed = rows.flatMap((row) => [...variants(row, () => [value])]);
      const read = changed.flatMap((row) => host.readRow(row, state, { path, sessionId: id }));
      for (const row of changed) host.readHead([row], path);
      const events = [...told, ...read].map((event) => agentEventSchema.parse(prepareEvent(event, how)));
      traceSchema.parse(buildTrace(id, [...opening, ...events]));
    });
    fc.assert(property, { seed: 8, numRuns: 15, examples: [[{ toString: 1 }], [null], [1e300]] });
  });

  test("its hooks install beside the user's own, do nothing without Tracenote, and uninstall without a trace", () => {
    const dev = inProcess();
    const scope = { kind: "repo", root: dev.repo };
    const file = host.hookFile(scope, dev.env);
    const theirs = {
      ...file.preamble,
      theme: "dark",
      hooks: { [Object.keys(file.entries)[0]]: [{ hooks: [{ command: "mine" }] }] },
    };
    writeFile(file.path, theirs);
    const setUp = () => install({ runtime: dev.runtime, scope, hosts: [host], flags: {} })[0].action;
    expect([setUp(), setUp()]).toEqual(["updated", "unchanged"]);
    expect(readFileSync(file.path, "utf8")).not.toContain(dev.home);

    const [event, entry] = Object.entries(file.entries).find(([key]) => /^(?:pre|before)Tool/i.test(key));
    const run = () => {
      const options = { cwd: dev.repo, env: dev.env, input: "", encoding: "utf8" };
      const { status, stdout, stderr } = spawnSync(
        "bash",
        ["--norc", "-c", entry.bash ?? entry.hooks[0].command],
        options,
      );
      return [status, stdout + stderr];
    };
    expect(run()).toEqual([0, ""]);
    writeFile(join(dev.repo, "node_modules/.bin/tracenote"), '#!/bin/sh\necho "$@"; exit 2\n');
    dev.exec("chmod", "+x", "node_modules/.bin/tracenote");
    expect(run()).toEqual([0, `hook ${name} ${event}\n`]);

    uninstall(dev.runtime, scope);
    expect(JSON.parse(readFileSync(file.path, "utf8"))).toEqual(theirs);
  });
});
