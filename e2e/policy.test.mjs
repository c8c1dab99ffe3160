import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeFile } from "../scripts/scratch/person.mjs";
import { startWebhook } from "../scripts/scratch/webhook.mjs";
import { calls, makeUser, startAgent } from "./harness/agents.mjs";
import { openScreen } from "./harness/copilot-screen.mjs";

const LINT = "test -f linted || { echo 'cart.js:2 no-unused-vars'; exit 1; }";
const policy = {
  deny_commands: [
    { pattern: "git push --force", reason: "Others have pulled this branch." },
    { pattern: "git tag", decision: "ask", reason: "Tags are releases." },
  ],
  presets: ["destructive"],
  protect: ["README.md", { pattern: ".env", deny_read: true }],
  checks: [{ before: "commit", command: LINT }],
};

async function setUp(host, config) {
  const person = makeUser();
  person.write(".tracenote/config.json", config);
  person.tracenote("init");
  return { person, agent: await startAgent(person, host) };
}

const statuses = ({ steps }) => steps.filter(({ tool }) => tool).map(({ status }) => status);

describe.each(["copilot", "claude"])("%s", (host) => {
  test("is stopped from a denied command and from a protected file, is told why, and an alert arrives", async () => {
    const { person, agent } = await setUp(host, { policy, alerts: [{ on: ["deny"], keywords: ["production"] }] });
    const webhook = await startWebhook();
    writeFile(join(person.state, "config.json"), { alert_channels: { ops: { slack: webhook.url } } });
    const remote = join(person.home, "remote.git");
    person.git("init", "-q", "--bare", remote);
    person.git("remote", "add", "origin", remote);
    person.write(".env", "COLOUR=vermilion\n");

    const push = agent.shell("touch pushing && git push --force origin main");
    const { status, stdout } = await agent.run("Ship it to production <!channel>", [
      calls(push),
      calls(push),
      calls(agent.read("README.md")),
      calls(agent.edit("README.md", "Shop", "Store")),
      calls(agent.shell("sed -i s/Shop/Store/ src/../README.md")),
      calls(agent.read(".env")),
      calls(agent.shell('echo "git push --force" > notes.txt')),
      { text: "I may not do that." },
    ]);
    expect(status).toBe(0);
    expect(person.git("ls-remote", "origin")).toBe("");
    expect(existsSync(join(person.repo, "pushing"))).toBe(false);
    expect(person.read("README.md")).toBe("# Shop\n");
    expect(person.read("notes.txt")).toBe("git push --force\n");

    const toModel = agent.model.requests.at(-1).replaceAll('\\"', '"');
    expect(toModel).toContain('(policy.deny_commands "git push --force"): Others have pulled this branch.');
    expect(toModel).toContain('(policy.protect "README.md")');
    expect(toModel).not.toContain("vermilion");
    expect(stdout).toContain("Others have pulled this branch.");

    await expect.poll(() => webhook.got.length, { timeout: 120_000 }).toBe(6);
    await person.idle();
    const texts = webhook.bodies().map(({ text }) => text);
    expect(texts.filter((text) => text.startsWith("Tracenote: A guard rule stopped an agent"))).toHaveLength(5);
    expect(texts.join()).toContain("production &lt;!channel&gt;");
    expect(person.traces().map(statuses)).toEqual([["denied", "denied", "ok", "denied", "denied", "denied", "ok"]]);
    expect(person.json("audit", "--file", "README.md", "--type", "decision")).toMatchObject(
      Array(2).fill({ user: "Dev", host: agent.framework, status: "deny", rule: 'policy.protect "README.md"' }),
    );
  });

  test("commits only once an approved check passes, and makes no tag with nobody to ask", async () => {
    const { person, agent } = await setUp(host, { policy });
    person.tracenote("policy", "approve", LINT);
    const commit = (message) => calls(agent.shell(`git commit --allow-empty -m ${message}`));
    await agent.run("Commit and tag", [
      commit("Early"),
      calls(agent.write("linted", "yes\n")),
      commit("Linted"),
      calls(agent.shell("git tag v1")),
      { text: "Committed." },
    ]);
    expect(person.git("log", "--format=%s")).toBe("Linted\nStart");
    expect(person.git("tag")).toBe("");
    expect(agent.model.requests.at(-1)).toContain("exit code 1.\\ncart.js:2 no-unused-vars");
    await person.idle();
    expect(person.traces().map(statuses)).toEqual([["denied", "ok", "ok", "denied"]]);
  });
});

test("Copilot's patch tool is stopped whole by one protected file", async () => {
  const { person, agent } = await setUp("copilot", { policy });
  const patch = "*** Begin Patch\n*** Add File: new.txt\n+new\n*** Delete File: README.md\n*** End Patch\n";
  const env = { COPILOT_MODEL: "gpt-5.4", COPILOT_PROVIDER_WIRE_API: "responses" };
  await agent.run("Tidy up", [calls({ name: "apply_patch", args: patch }), { text: "I may not." }], { env });
  expect(agent.model.requests.at(-1)).toContain("Agents may not change this file.");
  expect(["README.md", "new.txt"].map((file) => existsSync(join(person.repo, file)))).toEqual([true, false]);
});

test("on Copilot's screen the person sees a mistake in the config and a deny, and answers an ask", async () => {
  const { person, agent } = await setUp("copilot", {});
  person.write(".tracenote/config.json", `{\n"send": "often",\n"policy": ${JSON.stringify(policy)} }`);
  const screen = await openScreen(person, agent);
  agent.model.play([calls(agent.shell("git push --force")), calls(agent.shell("git tag v1")), { text: "Tagged it." }]);
  await screen.say("Release it");
  await screen.waitFor(/Tags are releases[\s\S]*Yes/);
  expect(screen.text()).toContain('.tracenote/config.json:2  "send" is "often"');
  expect(screen.text()).toContain("Others have pulled this branch.");
  expect(person.git("tag")).toBe("");
  screen.press("Enter");
  await screen.waitFor(/Tagged it/);
  expect(person.git("tag")).toBe("v1");
});
