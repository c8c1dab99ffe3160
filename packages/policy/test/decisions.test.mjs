import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DIALECTS, speak } from "../../../scripts/scratch/hosts/speak.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { guarded, SECRET } from "./guarded.mjs";

const policy = {
  deny_commands: [
    { pattern: "npm", decision: "ask" },
    { pattern: "npm publish", reason: "Releases go through CI." },
  ],
  protect: ["README.md"],
};

describe.each(Object.keys(DIALECTS))("on %s", (host) => {
  test("a deny names its rule and reason, holds on retry, and marks the step", async () => {
    const dev = guarded({ policy });
    const hook = (event, payload, now) => dev.call([host, event], payload, { now }).stdout;
    const session = speak(host, { home: dev.home, cwd: dev.repo, hook, row() {} });
    session.start();
    session.prompt("Release it");
    session.work("Publishing.", { command: "npm publish" });
    session.work("Once more.", { command: "npm publish" });
    session.work("Editing.", { file: "README.md", from: "Shop", to: "Store" });
    session.work("Looking.", { command: "ls" });

    const told = (text) => ({ denied: expect.stringContaining(text), notice: expect.stringContaining(text) });
    const publish = told('(policy.deny_commands "npm publish"): Releases go through CI.');
    expect(session.heard).toMatchObject([publish, publish, told('`README.md` (policy.protect "README.md")')]);
    const [{ steps }] = await dev.traces();
    expect(steps.filter(({ tool }) => tool).map(({ status }) => status)).toEqual(["denied", "denied", "denied", "ok"]);
  });
});

test("an ask goes to the person, and a call that breaks no rule gets no reply", () => {
  const dev = guarded({ policy });
  const session = dev.session();
  const reply = (command) => dev.hook("claude", "PreToolUse", session.payload(session.call("shell", command))).stdout;
  expect(JSON.parse(reply("npm install")).hookSpecificOutput.permissionDecision).toBe("ask");
  expect(reply("ls")).toBe("");
});

test("a deny is decided before a later plug-in has its say", async () => {
  const gate = { name: "gate", onEvent: () => ({ decision: { decision: "deny", rule: "gate", reason: "Overlap." } }) };
  const session = guarded({ policy }, { after: [gate] }).session();
  expect((await session.tries("write", "README.md", "")).denied).toContain("policy.protect");
  expect((await session.tries("write", "other.md", "")).denied).toBe("Overlap.");
});

test("the person's rules add to the repo's, and neither loosens the other", () => {
  const user = { policy: { protect: ["*.lock", "!README.md"] } };
  const dev = guarded({ policy: { protect: ["README.md", "!yarn.lock"] } }, { user });
  expect(dev.ruleFor("rm README.md")).toBe('policy.protect "README.md"');
  expect(dev.ruleFor("rm yarn.lock")).toBe('policy.protect "*.lock"');
});

test("a changed rule applies to the very next call", async () => {
  const dev = guarded({ policy });
  const session = dev.session();
  expect((await session.tries("write", "README.md", "")).denied).toBeDefined();
  dev.write(".tracenote/config.json", { policy: { ...policy, protect: ["README.me"] } });
  expect(await session.tries("write", "README.md", "")).toEqual({});
});

test("a deny holds when nothing can be written", async () => {
  const dev = guarded({ policy, alerts: [{ on: ["deny"] }] }, { env: { TRACENOTE_ALERT_COMMAND: "true" } });
  rmSync(dev.state, { recursive: true, force: true });
  writeFile(dev.state, "A file where the folder should be");
  expect((await dev.session().tries("shell", "npm publish")).denied).toContain("Releases go through CI.");
});

test("a secret in a denied command is in neither the reply nor the state folder", async () => {
  const dev = guarded({ policy });
  for (let length = 150; length < 200; length += 7) {
    const reply = await dev.session().tries("shell", `npm publish ${"x".repeat(length)} ${SECRET}`);
    expect(reply.denied).toContain("npm publish");
    expect(JSON.stringify(reply)).not.toContain("ghp_");
  }
  expect(dev.filesHolding("ghp_")).toEqual([]);
});
