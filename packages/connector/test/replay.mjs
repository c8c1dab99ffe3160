// Payloads and transcripts recorded from the real CLIs. They are not part of the repo.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { hostNamed } from "../src/index.js";
import { inProcess } from "./in-process.mjs";

export const data = fileURLToPath(new URL("../../../../shared/data", import.meta.url));
export const lines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

const REAL_HOST = { copilot: { COPILOT_CLI_BINARY_VERSION: "1.0.102" }, claude: { CLAUDE_PID: "1" } };

function isMatched(dev, host, { event, payload }) {
  const { entries } = hostNamed(host).hookFile({ kind: "user" }, dev.env);
  const matcher = Object.entries(entries).find(([name]) => name.toLowerCase() === event.toLowerCase())?.[1].matcher;
  return !matcher || matcher.split("|").includes(payload.toolName ?? payload.tool_name);
}

/**
 * A person with a recording's transcripts in their home, whose hooks have been sent its payloads.
 * With `matchers`, they get only those that the installed hooks would.
 */
export async function replay(host, name, { transcripts = true, hooks = true, matchers = false } = {}) {
  const dev = inProcess({ env: matchers ? REAL_HOST[host] : {} });
  const read = (path) => readFileSync(join(data, host, path), "utf8").replaceAll("/home/dev", dev.home);
  const files = transcripts ? readdirSync(join(data, host), { recursive: true }) : [];
  for (const file of files.filter((path) => path.startsWith(`${name}.home/`) && /\.jsonl?$/.test(path))) {
    writeFile(join(dev.home, file.slice(`${name}.home/`.length)), read(file));
  }
  for (const file of files.filter((path) => path.startsWith(`${name}.events.`))) {
    const { sessionId } = lines(read(file))[0].data;
    writeFile(join(dev.home, ".copilot/session-state", sessionId, "events.jsonl"), read(file));
  }
  let now = Date.now();
  const sent = hooks ? lines(read(`${name}.jsonl`)) : [];
  for (const { event, payload } of sent.filter((call) => !matchers || isMatched(dev, host, call)))
    expect(dev.hook(host, event, payload, { now: now++ }).stdout).toBe("");
  return { dev, traces: await dev.traces(), read };
}
