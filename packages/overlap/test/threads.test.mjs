import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { threadRecordSchema } from "@tracenote/schema";
import { describe, expect, test } from "vitest";
import { closeThread, handOver, leaveNote, readPresence, readRecords, searchThreads } from "../src/index.js";
import { DAY, HOSTS, HOUR, line, passTime, person } from "./rig.mjs";

/** `./check` passes once the file `fixed` exists. */
function withCheck() {
  const dev = person();
  dev.write("check", '#!/bin/sh\n[ -e fixed ] && exit 0\necho "Running"; echo "Error: expected 10, got 5"; exit 1\n');
  dev.exec("chmod", "+x", "check");
  return dev;
}

/** Events in one millisecond have no order. */
const steps = async (session, ...work) => {
  for (const step of work) {
    await sleep(3);
    await (typeof step === "string" ? session.shell(step) : step());
  }
};

describe.each(HOSTS)("%s", (host) => {
  test("a thread says who did what, and holds the files that were edited, not those merely read", async () => {
    const dev = person({ name: "Ana" });
    dev.git("checkout", "-qb", "tax");
    const session = await dev.begin("Add tax to the total", host);
    await session.read("README.md");
    await session.edit(...line(3));
    await session.shell("sed -i s/price/cost/ src/cart.js");
    await session.write("src/tax.js", "export const TAX = 0.2;\n");
    await session.answer("Tax is now added.");
    expect(await dev.threads()).toMatchObject([{ status: "open", closed_at: undefined }]);
    await session.end();

    const [thread] = await dev.threads();
    expect(thread).toMatchObject({
      user: "Ana",
      tool: host === "claude" ? "claude-code" : "copilot-cli",
      branch: "tax",
      status: "closed",
      files_touched: ["src/app.js", "src/cart.js", "src/tax.js"],
      prompts: ["Add tax to the total"],
      narrative: "Tax is now added.",
      failed_approaches: [],
    });
    expect(thread.handoff_summary).toMatch(/Add tax to the total.*src\/tax\.js.*Tax is now added/s);
    const [record] = readRecords(await dev.team());
    expect(threadRecordSchema.parse(record).edits.map(({ prompt }) => prompt)).toEqual([0, 0, 0]);
  });

  test("ending on a failure is stuck, and neither the session's end nor a day's idleness clears it", async () => {
    const dev = withCheck();
    const session = await dev.begin("Make the check pass", host);
    await steps(session, () => session.edit(...line(1)), "./check", "git status", "ls");
    expect(await dev.threads()).toMatchObject([{ status: "open" }]);
    await steps(session, () => session.answer("I could not mend it."), session.end);
    const failure = { description: "./check", error: "Error: expected 10, got 5", files_tried: ["src/app.js"] };
    expect(await dev.threads()).toMatchObject([{ status: "stuck", failed_approaches: [failure] }]);
    passTime(2 * DAY);
    expect(await dev.threads()).toMatchObject([{ status: "stuck" }]);
  });

  test("a failure that was then fixed is remembered, and is not stuck", async () => {
    const dev = withCheck();
    const session = await dev.begin("Make the check pass", host);
    await steps(session, "./check", "./check", "./check", "touch fixed", "./check --all", session.end);
    expect(await dev.threads()).toMatchObject([
      { status: "closed", failed_approaches: [{ count: 3, resolved: true }] },
    ]);
  });

  test("repeating one failure is stuck while the turn still runs, whatever is edited in between", async () => {
    const dev = withCheck();
    const session = await dev.begin("Make the check pass", host);
    for (const n of [1, 2, 3]) await steps(session, "./check", () => session.edit(...line(n)));
    expect(await dev.threads()).toMatchObject([{ status: "stuck", failed_approaches: [{ count: 3 }] }]);
  });
});

test.each([
  ["a search that finds nothing", ["grep -r nowhere src"], "closed"],
  ["a mistyped command, then a right one", ["nodee --version", "node --version"], "closed"],
  ["a failure that another way got round", ["mkdir src", "mkdir -p lib"], "closed"],
  ["a failing check, then something else that works", ["./check", "mkdir lib"], "stuck"],
  ["a failing check that writes a log", ["./check > check.log"], "stuck"],
  ["a failing command at the very end", ["mkdir lib", "mkdir src"], "stuck"],
])("%s (%j) leaves the thread %s", async (_, commands, status) => {
  const dev = withCheck();
  const session = await dev.begin("Look around");
  await steps(session, ...commands, session.end);
  expect(await dev.threads()).toMatchObject([{ status }]);
});

test("the older Copilot's string arguments give files, its error object is stuck, and its every-turn end closes nothing", async () => {
  const dev = person();
  const send = async (event, fields) => {
    await sleep(3);
    return dev.deliver("copilot", event, { timestamp: Date.now(), cwd: dev.repo, ...fields });
  };
  for (const n of [1, 2, 3, 4]) {
    const [path, old_str, new_str] = line(n);
    const call = { toolName: "edit", toolArgs: JSON.stringify({ path: join(dev.repo, path), old_str, new_str }) };
    await send("userPromptSubmitted", { prompt: `Change v${n}` });
    await send("sessionStart", { source: n > 1 ? "resume" : "new", initialPrompt: `Change v${n}` });
    await send("preToolUse", call);
    dev.write(path, dev.read(path).replace(old_str, new_str));
    await send("postToolUse", { ...call, toolResult: { resultType: "success", textResultForLlm: "const leaked" } });
    await send("sessionEnd", { reason: "complete" });
  }
  const prompts = ["Change v1", "Change v2", "Change v3", "Change v4"];
  expect(await dev.threads()).toMatchObject([{ status: "open", prompts, narrative: "Edited src/app.js." }]);
  expect(readRecords(await dev.team())[0].edits).toHaveLength(4);

  await send("userPromptSubmitted", { prompt: "Once more" });
  await send("errorOccurred", { error: { name: "TimeoutError", message: "Network timeout" } });
  await send("sessionEnd", { reason: "error" });
  const failed_approaches = [{ error: "TimeoutError: Network timeout" }];
  expect(await dev.threads()).toMatchObject([{ status: "stuck", failed_approaches }]);
});

test("a thread keeps its first prompt and the latest nineteen, each within 300 characters and without pasted code", async () => {
  const dev = person();
  const session = await dev.begin(`Port this:\n\`\`\`js\nconst hidden = 1;\n\`\`\`\n${"long ".repeat(200)}`);
  for (let n = 2; n <= 25; n++) await steps(session, () => session.prompt(`Prompt ${n}`));
  const [{ prompts }] = await dev.threads();
  expect(prompts[0]).toMatch(/^Port this: \[code\] long .*…$/);
  expect(prompts[0].length).toBeGreaterThan(290);
  expect(prompts[0].length).toBeLessThanOrEqual(300);
  expect(prompts.slice(1)).toEqual(Array.from({ length: 19 }, (_, i) => `Prompt ${i + 7}`));
});

test("a file that a script changes without naming it counts; one changed by hand or by git does not", async () => {
  const dev = person();
  dev.write("README.md", "# Changed by hand\n");
  await sleep(60);
  const session = await dev.begin("Format the app");
  await session.shell(`node -e 'require("fs").appendFileSync("src/app.js", "// end\\n")'`);
  await sleep(60);
  await session.shell("git stash -q -- README.md && git stash pop -q");
  const edits = [{ inferred: true, hunks: [{ line: 30, removed: "" }] }];
  expect(readRecords(await dev.team())).toMatchObject([{ files_touched: ["src/app.js"], edits }]);
});

test.each([{}, { auto_close_hours: 2 }, { copilot_cli_auto_close_hours: 2 }])(
  "an idle thread closes, and later goes stale, with %j",
  async (config) => {
    const dev = person({ config });
    const hours = Object.values(config)[0] ?? 24;
    await dev.begin("Think it over");
    expect(readPresence(await dev.team())).toMatchObject([{ user: "Dev", task: "Think it over" }]);
    passTime(hours * HOUR - 60_000);
    expect(await dev.threads()).toMatchObject([{ status: "open" }]);
    expect(readPresence(await dev.team())).toEqual([]);
    passTime(120_000);
    expect(await dev.threads()).toMatchObject([{ status: "closed" }]);
    passTime(14 * DAY);
    expect(await dev.threads()).toMatchObject([{ status: "stale" }]);
  },
);

test("`close` clears stuck and keeps its note, until a new prompt opens the thread again", async () => {
  const dev = withCheck();
  const session = await dev.begin("Make the check pass");
  await steps(session, "./check", () => session.answer("No luck."));
  await closeThread(await dev.team(), undefined, "Needs the fixture; password=hunter2");
  const note = "Needs the fixture; password=[REDACTED]";
  expect(await dev.threads()).toMatchObject([{ status: "closed", note }]);
  await steps(session, () => session.prompt("Try again"), "touch fixed", "./check");
  expect(await dev.threads()).toMatchObject([{ status: "open", note }]);
  expect(await leaveNote(await dev.team(), "Done")).toMatchObject({ note: "Done" });
  expect(dev.filesHolding("hunter2")).toEqual([]);
});

test("a resumed thread is handed to one next session, and the chain grows by one link each time", async () => {
  const dev = withCheck();
  const first = await dev.begin("Migrate the invoices table", "claude");
  await steps(first, "./check", first.end);
  const ids = [];
  for (const text of ["invoice migration", "second attempt"]) {
    const [best] = searchThreads(await dev.threads(), text);
    ids.push(best.id);
    handOver(await dev.team(), best);
    const next = dev.session("copilot");
    expect((await next.start()).context).toMatch(new RegExp(`${best.id.slice(0, 8)}.*carry on from it`));
    await steps(next, () => next.prompt("Second attempt"), next.start, next.end);
  }
  expect((await dev.session().start()).context).toBeUndefined();
  const threads = await dev.threads();
  expect(threads[0].resume_chain).toEqual([
    { thread_id: ids[0], user: "Dev", tool: "claude-code" },
    { thread_id: ids[1], user: "Dev", tool: "copilot-cli" },
  ]);
  expect(threads.map(({ status }) => status)).toEqual(["closed", "closed", "closed"]);
});

test("a search looks in prompts, narratives and files, and finds nothing in what is unrelated", async () => {
  const dev = person();
  for (const [prompt, file, answer] of [
    ["Speed up the login page", "src/auth/session.js", "Cached the lookup."],
    ["Tidy the docs", "docs/billing.md", "Rewrote the refund section."],
  ]) {
    const session = await dev.begin(prompt);
    await steps(
      session,
      () => session.write(file, "x\n"),
      () => session.answer(answer),
      session.end,
    );
  }
  const threads = await dev.threads();
  const best = (text) => searchThreads(threads, text).map(({ prompts }) => prompts[0]);
  for (const text of ["LOGIN", "cached lookups", "auth/session.js"])
    expect(best(text)[0]).toBe("Speed up the login page");
  for (const text of ["refunds", "billing", threads[0].id.slice(0, 8)]) expect(best(text)).toEqual(["Tidy the docs"]);
  expect(best("kubernetes")).toEqual([]);
});

test("a session in a subfolder belongs to the repo, and threads come back when their folder is lost", async () => {
  const dev = person();
  mkdirSync(join(dev.repo, "src/deep"));
  const session = await dev.begin("Work below", "claude", { cwd: join(dev.repo, "src") });
  await session.write("deep/x.js", "x\n");
  await session.end();
  const before = await dev.threads();
  expect(before).toMatchObject([{ files_touched: ["src/deep/x.js"] }]);
  rmSync(join(dev.state, "team"), { recursive: true });
  expect(await dev.threads()).toEqual(before);
});

test("a session that has done nothing is no thread", async () => {
  const dev = person();
  await dev.session().start();
  expect(await dev.threads()).toEqual([]);
});

test("a file that a failing command prints is not taken for its error", async () => {
  const dev = person();
  await (await dev.begin("Look")).shell("sed -n 3p src/app.js; exit 1");
  expect(await dev.threads()).toMatchObject([{ failed_approaches: [{ error: "Exit code 1" }] }]);
});
