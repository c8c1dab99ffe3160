import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { makePerson, runAsync, writeFile } from "../../../scripts/scratch/person.mjs";
import { playSession } from "../../../scripts/scratch/played-session.mjs";
import { canListProcesses, killProcessesOf, processesOf } from "../../../scripts/scratch/processes.mjs";
import { startWebhook } from "../../../scripts/scratch/webhook.mjs";

const policy = {
  deny_commands: ["git push --force", { pattern: "git tag", decision: "ask", reason: "Tags are releases." }],
  protect: [{ pattern: ".env", deny_read: true }],
  checks: [{ before: "commit", command: "echo Lint failed; exit 1" }],
};

function withConfig(config, env = { TRACENOTE_WORKER: "off" }) {
  const dev = makePerson({ env });
  dev.write(".tracenote/config.json", config);
  dev.tracenote("init");
  return dev;
}

describe("policy check", () => {
  let dev;
  beforeAll(() => {
    dev = withConfig({ policy });
  });

  test("explains a deny: the rule, what it matched, and how the line was read", () => {
    expect(dev.tracenote("policy", "check", "echo 'a b' && sudo git push -f").split("\n")).toEqual([
      "deny",
      `Rule     policy.deny_commands "git push --force", in the repo's config`,
      "Matched  git push -f",
      "Reason   Agents may not run this command here.",
      'Runs     echo "a b"',
      "Runs     sudo git push -f",
      "Runs     git push -f",
      "",
    ]);
  });

  test.each([
    [['echo "git push --force"'], { decision: "allow", findings: [] }],
    [["git tag v1"], { decision: "ask", reason: "Tags are releases." }],
    [["git commit"], { decision: "allow", checks: [{ approved: false }] }],
    [["--read", "src/../.env"], { decision: "deny", subject: ".env" }],
  ])("%j gives %j", (args, expected) => {
    expect(dev.json("policy", "check", ...args)).toMatchObject(expected);
  });

  test("says to quote a command that was not quoted", () => {
    const { status, stderr } = dev.run(["policy", "check", "git", "push", "--force"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("Put the command in quotes")]);
  });
});

test("a mistake in the config is shown with its line by policy list and doctor", () => {
  const dev = withConfig({});
  dev.write(".tracenote/config.json", '{ "policy": {\n"presets": ["all"],\n"protect": [".env"] } }');
  const mistake = '.tracenote/config.json:2  "policy.presets[0]" is "all"; use "destructive".';
  const { stdout, stderr } = dev.run(["policy", "list"]);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/repo +protect +deny edits +\.env/), `${mistake}\n`]);
  expect(dev.run(["doctor"]).stdout).toMatch(/problem +\.tracenote\/config\.json:2 +"policy\.presets\[0\]" is "all"/);
});

test("a check runs from when it is approved until that is revoked, and nothing prompts without a terminal", async () => {
  const dev = withConfig({ policy });
  const [{ command }] = policy.checks;
  const commit = () => playSession(dev, "claude").shell("git commit --allow-empty -m Fix");
  expect(dev.run(["doctor"]).stdout).toContain("tracenote policy approve");
  expect(dev.run(["policy", "approve"])).toMatchObject({ status: 1, stderr: expect.stringContaining(command) });
  expect(dev.run(["policy", "approve", "echo Lint failed"]).status).toBe(1);
  expect((await commit()).denied).toBeUndefined();

  dev.tracenote("policy", "approve", command);
  expect((await commit()).denied).toContain("exit code 1.\nLint failed");
  dev.tracenote("policy", "revoke");
  expect((await commit()).denied).toBeUndefined();
});

test.skipIf(!canListProcesses)("a hook that is killed during a check leaves no process behind", async () => {
  const dev = withConfig({});
  onTestFinished(() => killProcessesOf(dev));
  const checks = [{ before: "commit", command: "touch started; sleep 300 & sleep 300" }];
  writeFile(join(dev.state, "config.json"), { policy: { checks } });
  const session = playSession(dev, "claude");
  const hook = spawn("tracenote", ["hook", "claude", "PreToolUse"], { cwd: dev.repo, env: dev.env });
  hook.stdin.end(JSON.stringify(session.payload(session.call("shell", "git commit"))));
  await expect.poll(() => existsSync(join(dev.repo, "started")), { timeout: 60_000 }).toBe(true);
  hook.kill("SIGKILL");
  await expect.poll(() => processesOf(dev), { timeout: 30_000 }).toEqual([]);
});

describe("audit", () => {
  const FORMULA = '=HYPERLINK("x"), then\n\x1b[2Jmore';
  let dev;
  beforeAll(async () => {
    dev = withConfig({ policy });
    const session = playSession(dev, "copilot");
    await session.prompt(FORMULA);
    await session.write(".env", "A=1");
    await session.read("src/cart.js");
  });

  test("is a table that cannot move the cursor", () => {
    const table = dev.tracenote("audit");
    expect(table).toMatch(/Dev +decision +create +deny +\.env \(policy\.protect "\.env"\)/);
    expect(table).not.toContain("\x1b");
  });

  test("as JSON Lines is the same as --json, and exact", () => {
    const entries = dev.tracenote("audit", "--format", "jsonl").trim().split("\n").map(JSON.parse);
    expect(entries).toEqual(dev.json("audit"));
    expect(entries[1]).toMatchObject({ type: "prompt", text: FORMULA });
  });

  test("as CSV keeps a formula as text", () => {
    const csv = dev.tracenote("audit", "--format", "csv", "--type", "prompt");
    expect(csv).toMatch(/^time,type,user,host,session,repo,branch,tool,files,status,exit_code,rule,input,text\n/);
    expect(csv).toContain(`,"'=HYPERLINK(""x""), then\n`);
  });

  test("takes every filter at once, and a file from the current folder", () => {
    const filters = "--user dev --file cart.js --tool read --since 1h --until 2999-01-01 --here --limit 1".split(" ");
    const { stdout } = dev.run(["audit", "--json", ...filters], { cwd: join(dev.repo, "src") });
    expect(JSON.parse(stdout)).toMatchObject([{ type: "tool_result", tool: "view", files: ["src/cart.js"] }]);
  });

  test.each([
    ["--since", "yesterday", "is not a time"],
    ["--type", "deny", "use session_start, prompt"],
    ["--format", "xlsx", "table, jsonl, csv"],
  ])("%s %s is refused with the reason", (flag, value, message) => {
    expect(dev.run(["audit", flag, value])).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});

test("the worker delivers a deny's alert unasked, and test-alert says what a channel answered", async () => {
  const webhook = await startWebhook();
  const dev = withConfig({ policy, alerts: [{ on: ["deny"] }] }, { TRACENOTE_ALERT_WEBHOOK: webhook.url });
  await playSession(dev, "claude").write(".env", "A=1");
  await expect.poll(webhook.bodies, { timeout: 90_000 }).toMatchObject([{ kind: "deny", input: ".env", user: "Dev" }]);
  await dev.idle();

  const testAlert = () => runAsync(["tracenote", "policy", "test-alert"], { cwd: dev.repo, env: dev.env });
  expect(await testAlert()).toMatchObject({ status: 0, stdout: "webhook: sent\n" });
  webhook.status = 403;
  expect(await testAlert()).toMatchObject({ status: 1, stdout: expect.stringContaining("webhook: HTTP 403") });
});

test("a command that keeps failing raises one alert of a stuck thread", async () => {
  const dev = withConfig({ alerts: [{ on: ["stuck"] }] });
  writeFile(join(dev.state, "config.json"), { alert_channels: { mail: { command: "cat >> mailed" } } });
  dev.write("test.sh", "echo 'Error: total is NaN'; exit 1");
  const session = playSession(dev, "claude");
  await session.prompt("Mend the cart");
  const alertsAfter = async (failures) => {
    for (let i = 0; i < failures; i++) await session.shell("sh test.sh");
    dev.tracenote("flush");
    return dev.filesHolding("Tracenote: A thread is stuck").map((file) => readFileSync(join(dev.state, file), "utf8"));
  };
  expect(await alertsAfter(1)).toEqual([]);
  const mailed = await alertsAfter(2);
  expect(mailed).toEqual([expect.stringMatching(/Task: Mend the cart\nDetail: .*total is NaN/)]);
  expect(await alertsAfter(1)).toEqual(mailed);
});

describe("the JSON Schema", () => {
  const validator = (text) => new Ajv({ strict: false, validateFormats: false }).compile(JSON.parse(text));
  let dev;
  beforeAll(() => {
    dev = withConfig({ policy });
  });

  test("is written beside the config by init, and takes and refuses what Tracenote does", () => {
    const config = JSON.parse(dev.read(".tracenote/config.json"));
    const isValid = validator(dev.read(join(".tracenote", config.$schema)));
    expect(isValid(config)).toBe(true);
    expect(isValid({ policy: { presets: ["destructive", { name: "destructive", except: ["power-off"] }] } })).toBe(
      true,
    );
    for (const wrong of [{ presets: ["all"] }, { protekt: [] }, { checks: [{ before: "edit" }] }])
      expect(isValid({ policy: wrong })).toBe(false);
    expect(isValid({ alert_channels: {} })).toBe(false);
  });
});
