import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { catchUp, journalPath } from "@tracenote/connector";
import { beforeAll, expect, test, vi } from "vitest";
import { queryAudit } from "../src/index.js";
import { guarded, SECRET } from "./guarded.mjs";

const dev = guarded({ policy: { protect: [".env"] } });
const [first, second] = [dev.session("claude"), dev.session("copilot")];
const START = Math.ceil(Date.now() / 1000) * 1000 - 600_000;
const atSecond = (n) => new Date(START + n * 1000).toISOString();
const LONG_PROMPT = `${"Mend the cart. ".repeat(30)}Use ${SECRET}`;

// One step a second.
beforeAll(async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: START });
  const play = async (...steps) => {
    for (const step of steps) {
      await step();
      vi.setSystemTime(Date.now() + 1000);
    }
    await catchUp(dev.runtime, { now: true });
  };
  await play(
    () => first.prompt(LONG_PROMPT),
    () => first.edit("src/cart.js", "price", "cost"),
    () => first.write(".env", `TOKEN=${SECRET}`),
    () => first.shell(`echo ${SECRET}; exit 3`),
    () => first.end(),
  );
  dev.git("config", "user.name", "Ana");
  dev.git("config", "user.email", "ana@example.com");
  await play(
    () => second.prompt("Look"),
    () => second.shell("cat src/cart.js"),
  );
  vi.useRealTimers();
});

const lines = (query) =>
  queryAudit(dev.runtime, query).map(({ type, tool, status }) => [type, tool, status].filter(Boolean).join(" "));

test("the trail has sessions, prompts, calls, decisions and results, oldest first", () => {
  expect(lines()).toEqual([
    ...["session_start", "prompt", "tool_call Edit", "tool_result Edit ok"],
    ...["tool_call Write", "decision Write deny", "tool_result Write denied"],
    ...["tool_call Bash", "tool_result Bash error", "session_end ok"],
    ...["session_start", "prompt", "tool_call bash", "tool_result bash ok"],
  ]);
  expect(queryAudit(dev.runtime, { types: ["decision"] })).toMatchObject([
    {
      time: atSecond(2),
      user: "Dev",
      host: "claude-code",
      session: first.id,
      repo: dev.repo,
      branch: "main",
      files: [".env"],
      rule: 'policy.protect ".env"',
    },
  ]);
});

test("a prompt is whole, and no entry holds a secret", () => {
  const entries = queryAudit(dev.runtime);
  expect(entries[1].text).toBe(LONG_PROMPT.replace(SECRET, "[REDACTED]"));
  expect(JSON.stringify(entries)).not.toContain("ghp_");
});

test.each([
  [{ user: "ana" }, ["bash"]],
  [{ user: "DEV@example.com" }, ["Edit", "Write", "Bash"]],
  [{ user: "nobody" }, []],
  [{ file: "src/cart.js" }, ["Edit", "bash"]],
  [{ file: "src\\" }, ["Edit", "bash"]],
  [{ file: "*.js" }, ["Edit", "bash"]],
  [{ file: "src/cart" }, []],
  [{ session: second.id.slice(0, 8) }, ["bash"]],
  [{ tool: "write" }, ["Write"]],
  [{ tool: "edit" }, ["Edit", "Write"]],
  [{ tool: "shell", user: "Dev" }, ["Bash"]],
  [{ since: atSecond(2), until: atSecond(6) }, ["Write", "Bash"]],
  [{ root: join(dev.home, "other") }, []],
  [{ limit: 2 }, ["Bash", "bash"]],
])("%j keeps the calls %j", (query, tools) => {
  expect(queryAudit(dev.runtime, { ...query, types: ["tool_call"] }).map(({ tool }) => tool)).toEqual(tools);
});

test("a time that cannot be read is an error, not an empty trail", () => {
  expect(() => queryAudit(dev.runtime, { since: "yesterday" })).toThrow("ISO 8601");
});

test("a torn last line costs the trail nothing else", () => {
  const before = lines();
  const path = journalPath(dev.state, second.id);
  appendFileSync(path, readFileSync(path).subarray(0, 30));
  expect(lines()).toEqual(before);
});
