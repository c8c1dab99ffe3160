import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { traceSchema } from "@tracenote/schema";
import { describe, expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { HOSTS, importHistory } from "../src/index.js";
import { data, lines, replay } from "./replay.mjs";

const BOTH_FILES = "src/cart.js, src/tax.js";
const CASES = [
  [
    "codex",
    "basic",
    [
      "Bash cat src/cart.js",
      `apply_patch ${BOTH_FILES}`,
      "Bash error echo boom; exit 3",
      "apply_patch error missing.js",
    ],
  ],
  ["codex", "deny-once", [`apply_patch denied ${BOTH_FILES}`, `apply_patch ${BOTH_FILES}`]],
  [
    "gemini",
    "basic",
    [
      "read_file src/cart.js",
      "read_file README.md",
      "replace src/cart.js",
      "write_file src/tax.js",
      "run_shell_command error echo boom; exit 3",
      "read_file error missing.js",
    ],
  ],
  ["gemini", "deny-once", ["replace denied src/cart.js", "replace src/cart.js"]],
];
const ANSWERS = { basic: ["The total now respects quantity.", "You are welcome."], "deny-once": ["Fixed the total."] };

const toolsOf = ({ steps }) =>
  outline({ steps })
    .filter((_, i) => steps[i].tool)
    .map((line) => line.trim());
const recordings = ({ name: host }) =>
  (existsSync(data) ? readdirSync(join(data, host)) : []).flatMap((file) =>
    /^[\w-]+\.jsonl$/.test(file) ? [[host, file.slice(0, -6)]] : [],
  );

describe.skipIf(!existsSync(data))("recordings of the real CLIs (skipped without ../shared)", () => {
  test.each(CASES)("%s %s gives the right steps, answers and tokens", async (host, name, tools) => {
    const { traces, read } = await replay(host, name);
    const [trace] = traces;
    expect(traces).toEqual([traceSchema.parse(trace)]);
    expect(toolsOf(trace)).toEqual(tools);
    expect(trace.steps.filter(({ action }) => action === "user_prompt").map((step) => step.output_preview)).toEqual(
      ANSWERS[name],
    );
    expect(trace.errors).toHaveLength(tools.filter((line) => line.includes(" error ")).length);

    const served = JSON.parse(read(`${name}.expected-usage.json`));
    // Gemini was served five tokens of thought beside each reply's output.
    const thoughts = host === "gemini" ? 5 : 0;
    expect(trace).toMatchObject({
      status: "ok",
      llm_usage: {
        api_calls_count: served.length,
        prompt_tokens: served.reduce((sum, { input, cacheRead }) => sum + input + cacheRead, 0),
        completion_tokens: served.reduce((sum, { output }) => sum + output + thoughts, 0),
      },
    });
  });

  test.each(CASES)("%s %s is told by its payloads alone", async (host, name) => {
    const { dev, read } = await replay(host, name, { hooks: false });
    for (const { payload } of lines(read(`${name}.jsonl`))) dev.call([], payload);
    expect((await dev.traces()).map(({ environment }) => environment.framework)).toEqual([
      expect.stringContaining(host),
    ]);
  });

  test.each(HOSTS.flatMap(recordings))(
    "importing %s %s gives the tokens that hooking it does, and both give one trace",
    async (host, name) => {
      const hooked = await replay(host, name);
      const { dev } = await replay(host, name, { hooks: false });
      importHistory(dev.runtime);
      const summary = (traces) =>
        Object.fromEntries(
          traces.map((trace) => [trace.id, [trace.description, trace.llm_usage, toolsOf(trace).length]]),
        );
      expect(summary(await dev.traces())).toEqual(summary(hooked.traces));

      importHistory(hooked.dev.runtime);
      expect(await hooked.dev.traces()).toEqual(hooked.traces);
    },
  );
});
