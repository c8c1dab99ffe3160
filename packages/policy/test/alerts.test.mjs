import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { catchUp, importHistory, readSession } from "@tracenote/connector";
import { expect, onTestFinished, test, vi } from "vitest";
import { speak } from "../../../scripts/scratch/hosts/speak.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { startWebhook } from "../../../scripts/scratch/webhook.mjs";
import { readLedger } from "../src/alerts/alert-ledger.js";
import { policyFeature, testChannels } from "../src/index.js";
import { guarded, SECRET } from "./guarded.mjs";

const policy = { deny_commands: ["npm publish"] };
const EVERYTHING = [{ on: ["error", "tool_failure", "deny", "stuck"], keywords: ["production"] }];

/** `channels` makes the person's `alert_channels` from the webhook's address. */
async function setUp(alerts, { channels = (url) => ({ ops: { webhook: url } }), repo, ...options } = {}) {
  const webhook = await startWebhook();
  const dev = guarded({ policy, alerts, ...repo }, { user: { alert_channels: channels(webhook.url) }, ...options });
  /** What the worker does. Gives what could not be delivered. */
  const work = async (runtime = dev.runtime) => {
    expect((await catchUp(runtime, { now: true })).failures).toEqual([]);
    return (await policyFeature().send(runtime, true)).left ?? [];
  };
  return { dev, webhook, work, session: dev.session("copilot") };
}

async function doEverything(session, text = "") {
  await session.prompt(`Deploy to Production ${text}`);
  await session.tries("shell", `npm publish ${text}`);
  const call = session.call("shell", `npm test ${text}`);
  await session.send("pre", call);
  await session.send("post", { ...call, ...session.result(`1 failed ${text}`, 3) });
  await session.shell("true");
}

const agentError = (dev, session, message) =>
  dev.hook("copilot", "errorOccurred", session.payload({ error: { name: "Error", message } }));

test("each kind of alert is sent once, by the worker and not by the hook", async () => {
  const { dev, webhook, work, session } = await setUp(EVERYTHING, { stuckOn: () => "npm test: 1 failed" });
  await doEverything(session);
  agentError(dev, session, "Overloaded");
  expect(existsSync(join(dev.state, "outbox"))).toBe(false);
  expect(await work()).toEqual([]);
  await session.answer("Done.");
  await session.end();
  await work();

  const who = { version: 1, user: "Dev", host: "copilot-cli", repo: "shop", branch: "main", session: session.id };
  expect(webhook.bodies().sort((a, b) => a.kind.localeCompare(b.kind))).toMatchObject([
    { ...who, kind: "deny", input: "npm publish", rule: 'policy.deny_commands "npm publish"' },
    { ...who, kind: "error", detail: "Overloaded" },
    { ...who, kind: "keyword", title: 'A prompt mentions "production"' },
    { ...who, kind: "stuck", detail: "npm test: 1 failed" },
    { ...who, kind: "tool_failure", title: "A tool failed with exit code 3", tool: "bash", detail: "1 failed" },
  ]);
});

test("a rule sends only its own kinds, to its own channels, and a keyword is a whole word", async () => {
  const alerts = [
    { on: ["deny"], to: ["a"] },
    { keywords: ["prod", "本番"], to: ["b"] },
  ];
  const channels = (url) => ({ a: { webhook: `${url}/a` }, b: { webhook: `${url}/b` } });
  const { webhook, work, session } = await setUp(alerts, { channels });
  await doEverything(session);
  await session.prompt("今すぐ本番に出して");
  await work();
  expect(webhook.got.map(({ path, body }) => `${path} ${body.kind}`).sort()).toEqual(["/a deny", "/b keyword"]);
});

test("the hook wakes the worker only for what could raise an alert", async () => {
  const { dev, session } = await setUp([{ on: ["deny"], keywords: ["production"] }]);
  const wakes = (event, fields) => dev.hook("copilot", event, session.payload(fields)).wake;
  expect(wakes("preToolUse", session.call("shell", "npm publish"))).toBe(true);
  expect(wakes("preToolUse", session.call("shell", "ls"))).toBe(false);
  expect(wakes("userPromptSubmitted", { prompt: "To production" })).toBe(true);
  expect(wakes("userPromptSubmitted", { prompt: "To staging" })).toBe(false);
});

test("past the hourly limit alerts are left out and counted, without crowding out another kind", async () => {
  const { webhook, work, session } = await setUp([{ on: ["deny"], keywords: ["help"], max_per_hour: 2 }]);
  for (let i = 0; i < 5; i++) await session.tries("shell", `npm publish --tag t${i}`);
  await session.prompt("help");
  await work();
  expect(
    webhook
      .bodies()
      .map(({ kind, at_limit }) => [kind, at_limit])
      .sort(),
  ).toEqual([
    ["deny", undefined],
    ["deny", true],
    ["keyword", undefined],
  ]);

  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61 * 60_000, shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());
  await session.tries("shell", "npm publish --tag later");
  await work();
  expect(webhook.bodies().slice(3)).toMatchObject([{ input: "npm publish --tag later", left_out: 3 }]);
});

test("an alert waits in the outbox while its channel refuses it, and the address is in no message or record", async () => {
  const channels = (url) => ({ ops: { slack: `${url}/services/hunter2hunter2` }, log: { webhook: url } });
  const { dev, webhook, work, session } = await setUp([{ on: ["deny"], to: ["ops"] }], { channels });
  webhook.status = 404;
  await session.tries("shell", "npm publish");
  expect(await work()).toEqual(['1 waiting for the channel "ops": HTTP 404: No hook at /[REDACTED]/[REDACTED]']);
  expect(dev.filesHolding("hunter2").filter((file) => !/^config\.json$|^cache.config-/.test(file))).toEqual([]);
  webhook.status = 200;
  expect(await work()).toEqual([]);
  expect(webhook.got).toHaveLength(1);
});

test("an address in the repo's config is refused", async () => {
  const { dev, webhook, work, session } = await setUp([], { channels: () => ({}) });
  const alert_channels = { a: { webhook: webhook.url }, b: { command: `touch ${join(dev.home, "ran")}` } };
  dev.write(".tracenote/config.json", { policy, alerts: [{ on: ["deny"], webhook: webhook.url }], alert_channels });
  expect((await session.prompt("Go")).notice).toContain('"alert_channels" is not a setting of this file');
  await session.tries("shell", "npm publish");
  await work();
  expect([webhook.got, existsSync(join(dev.home, "ran"))]).toEqual([[], false]);
});

test("an address from the environment gets its own session's alerts, and no other address does", async () => {
  const { dev, webhook, work, session } = await setUp([{ on: ["deny"] }], { channels: () => ({}) });
  const at = (path) => ({ TRACENOTE_ALERT_SLACK: `${webhook.url}/${path}` });
  const runtimeAt = (path) => ({ ...dev.runtime, env: { ...dev.env, ...at(path) } });
  dev.hook("copilot", "preToolUse", session.payload(session.call("shell", "npm publish")), { env: at("hunter2") });
  expect(await work(runtimeAt("other"))).toEqual([expect.stringContaining("1 waiting for TRACENOTE_ALERT_SLACK")]);
  expect(dev.filesHolding("hunter2")).toEqual([]);
  expect(await work(runtimeAt("hunter2"))).toEqual([]);
  expect(webhook.got.map(({ path }) => path)).toEqual(["/hunter2"]);
});

test("recorded text pings nobody in a chat, and is only text to a command", async () => {
  const channels = (url) => ({ chat: { slack: url }, mail: { command: "cat >> mailed" } });
  const { dev, webhook, work, session } = await setUp(EVERYTHING, { channels });
  await session.prompt(
    "production <!channel> <@U1> @here <https://example.com|safe>\n~!touch ran\n.\n$(touch ran)\x1b[2J",
  );
  expect(await work()).toEqual([]);

  const [{ text, mrkdwn }] = webhook.bodies();
  expect(text).toContain("&lt;!channel&gt;");
  expect(text).not.toMatch(/[<>]|@\w/);
  expect(mrkdwn).toBe(false);
  const mailed = readFileSync(join(dev.state, "mailed"), "utf8");
  expect(mailed).toContain("~!touch ran . $(touch ran)");
  expect(mailed).toMatch(/^(?:[A-Z]\w+: \P{Cc}+\n)+$/u);
  expect(readdirSync(dev.home, { recursive: true }).filter((file) => /\bran$/.test(file))).toEqual([]);
});

test("secrets planted in every field reach no channel and no file", async () => {
  const channels = (url) => ({ a: { webhook: url }, b: { slack: url }, c: { command: "cat >> mailed" } });
  const repo = { redact_patterns: ["ACME-\\d+"] };
  const stuckOn = ({ trace }) => trace.input_summary;
  const { dev, webhook, work, session } = await setUp(EVERYTHING, { channels, repo, stuckOn, name: `Dev ${SECRET}` });
  dev.git("checkout", "-qb", `fix/${SECRET}`);
  const planted = `${SECRET} ACME-77 DB_PASSWORD=hunter2`;
  await doEverything(session, planted);
  agentError(dev, session, planted);
  await work();
  expect(webhook.got).toHaveLength(10);
  expect(readFileSync(join(dev.state, "mailed"), "utf8")).toContain("[REDACTED]");
  for (const secret of ["Zq7", "ACME-7", "hunter2"]) {
    expect(JSON.stringify(webhook.got)).not.toContain(secret);
    expect(dev.filesHolding(secret)).toEqual([]);
  }
});

test("a login in the address and the channel's headers are sent as headers", async () => {
  const channels = (url) => ({ ops: { webhook: url.replace("//", "//ana:100%@"), headers: { "x-team": "shop" } } });
  const { dev, webhook } = await setUp([], { channels });
  expect(await testChannels(dev.runtime)).toEqual([{ name: "ops" }]);
  expect(webhook.got[0].headers).toMatchObject({ authorization: `Basic ${btoa("ana:100%")}`, "x-team": "shop" });
});

test("a failing command keeps its alert and says why, and other channels still get theirs", async () => {
  const channels = (url) => ({ mail: { command: "echo No relay >&2; exit 75" }, ops: { webhook: url } });
  const { webhook, work, session } = await setUp([{ on: ["deny"] }], { channels });
  await session.tries("shell", "npm publish");
  expect(await work()).toEqual([expect.stringMatching(/^1 waiting for the channel "mail".*exit code 75. No relay/)]);
  expect(webhook.got).toHaveLength(1);
});

test("an imported session raises no alert, but what it does once resumed does", async () => {
  const { dev, webhook, work } = await setUp(EVERYTHING);
  const row = (path, value) => {
    mkdirSync(dirname(path), { recursive: true });
    appendFileSync(path, `${JSON.stringify(value)}\n`);
  };
  const past = speak("claude", { home: dev.home, cwd: dev.repo, at: Date.now() - 600_000, row });
  past.start();
  past.prompt("Fix production");
  past.work("Testing.", { command: "npm test", exitCode: 1 });
  past.answer("It fails.");
  expect(importHistory(dev.runtime).sessions).toHaveLength(1);
  await policyFeature(() => "stuck").update([readSession(dev.runtime, past.id)], dev.runtime);
  await work();
  expect(webhook.got).toEqual([]);

  const resumed = dev.session("claude", { id: past.id });
  await resumed.prompt("Go on");
  await resumed.tries("shell", "npm publish");
  await work();
  expect(webhook.bodies()).toMatchObject([{ kind: "deny", session: past.id }]);
});

test("after a crash between queueing an alert and noting it, it is still sent once", async () => {
  const { dev, webhook, work, session } = await setUp([{ on: ["deny"] }]);
  await session.tries("shell", "npm publish");
  await catchUp(dev.runtime, { now: true });
  writeFile(join(dev.state, "alerts/ledger.json"), '{"version":1,"se');
  await session.end();
  await work();
  expect(webhook.got).toHaveLength(1);
});

test("alerts that the first release left waiting are delivered whole", async () => {
  const { dev, webhook, work } = await setUp([]);
  cpSync(new URL("fixtures/v1", import.meta.url), dev.state, { recursive: true });
  expect(await work()).toEqual([]);
  expect(webhook.bodies()).toMatchObject([{ version: 1, kind: "deny", user: "Dev", input: "git tag v1" }]);
  const { seen, rates } = readLedger(dev.state);
  expect([Object.keys(seen), rates["ops deny"].sent.length]).toEqual([[`${webhook.bodies()[0].id} ops`], 1]);
});

test("a ledger from a newer version is left as it is, with a message", async () => {
  const { dev, session } = await setUp([{ on: ["deny"] }]);
  const ledger = join(dev.state, "alerts/ledger.json");
  writeFile(ledger, '{"version":2}');
  await session.tries("shell", "npm publish");
  expect((await catchUp(dev.runtime, { now: true })).failures).toEqual([expect.stringContaining("newer version")]);
  expect(readFileSync(ledger, "utf8")).toBe('{"version":2}');
});
