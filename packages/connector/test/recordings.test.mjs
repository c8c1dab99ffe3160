// Payloads and transcripts recorded from the real CLIs. They are not part of the repo.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { traceSchema } from "@tracenote/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { buildTrace, readJournal } from "../src/index.js";
import { data, lines, replay } from "./replay.mjs";

/** The tool calls of each recording, nested as they should be, and the answer that it ends on. */
const EXPECTED = {
  copilot: {
    basic: [
      "view src/cart.js",
      "edit src/cart.js",
      "create src/tax.js",
      "bash git status --short",
      'grep {"pattern":"total"}',
      'glob {"pattern":"src/*.js"}',
    ],
    "basic-pascal": [
      "Read src/cart.js",
      "Edit src/cart.js",
      "Write src/tax.js",
      "Bash git status --short",
      'Grep {"pattern":"total"}',
      'Glob {"pattern":"src/*.js"}',
    ],
    "apply-patch": ["apply_patch src/cart.js, src/tax.js, README.md", 'rg {"pattern":"total"}'],
    context: ["bash echo hi", "view error nope"],
    "deny-in-batch": ["edit denied src/cart.js", "edit src/cart.js"],
    "deny-once": ["edit denied src/cart.js", "edit src/cart.js"],
    failures: [
      "bash error echo '1 test failed' >&2; exit 3",
      "view error src/missing.js",
      "edit error src/cart.js",
      "create error src/cart.js",
      'no_such_tool error {"a":1}',
      'edit error {"wrong":1}',
      "edit src/cart.js",
    ],
    interactive: ["view src/cart.js", "edit src/cart.js", "bash cancelled rm README.md"],
    otel: ["bash echo hi"],
    parallel: ["bash sleep 1; echo slow", "bash echo same", "bash echo same", "view README.md", "view error nope.md"],
    subagent: ["task", "  create src/tax.js"],
  },
  claude: {
    "api-error": [],
    basic: ["Read src/cart.js", "Edit src/cart.js", "Write src/tax.js", "Bash git status --short"],
    "bash-edit-and-cd": ["Bash cd src", "Bash sed -i s/price/cost/ cart.js", "Write src/rel.js"],
    "deny-once": ["Read src/cart.js", "Edit denied src/cart.js", "Edit src/cart.js"],
    "deny-parallel": ["Read src/cart.js", "Edit denied src/cart.js", "Edit src/cart.js"],
    failures: [
      'Bash error echo "1 test failed"; echo "boom" >&2; exit 3',
      "Bash grep nothing README.md",
      "Read error missing.js",
      "Read src/cart.js",
      "Edit error src/cart.js",
      'Read error {"wrong":1}',
      "NoSuchTool error {}",
    ],
    interrupted: ['Bash cancelled node -e "setTimeout(()=>{},15000)"'],
    "permission-denied": ["Bash denied node build.js"],
    subagents: ["Agent", "  Read src/cart.js", "Agent", "  Write NOTES.md"],
  },
};

/** Copilot's shutdown totals leave out the calls that compact. */
function copilotTotals(rows) {
  const { modelMetrics } = rows.findLast(({ type }) => type === "session.shutdown").data;
  return [
    ...Object.values(modelMetrics).map(({ usage }) => usage),
    ...rows.flatMap(({ data }) => data.compactionTokensUsed ?? []),
  ].map(({ inputTokens, outputTokens }) => [inputTokens, outputTokens]);
}

const toolsOf = (trace) => outline(trace).flatMap((line, i) => (trace.steps[i].tool ? line.slice(2) : []));
const sum = (items, count) => items.reduce((total, item) => total + count(item), 0);

describe.skipIf(!existsSync(data)).each(["copilot", "claude"])(
  "%s recordings (skipped without ../shared/data)",
  (host) => {
    test("every one is covered", () => {
      const names = readdirSync(join(data, host)).flatMap((file) => /^([\w-]+)\.jsonl$/.exec(file)?.[1] ?? []);
      expect(Object.keys(EXPECTED[host])).toEqual(expect.arrayContaining(names));
    });

    test.each(Object.entries(EXPECTED[host]))("%s gives the right steps and tokens", async (name, tools) => {
      const { dev, traces, read } = await replay(host, name);
      const [trace] = traces;
      expect(traces).toHaveLength(name === "interactive" ? 2 : 1);
      expect(traceSchema.parse(trace)).toEqual(trace);
      expect(toolsOf(trace)).toEqual(tools);
      expect(trace.status).toBe(name === "api-error" ? "error" : "ok");
      expect(trace.errors).toHaveLength(name === "api-error" ? 1 : tools.filter((line) => / error /.test(line)).length);

      // Claude's totals are what the model served; Copilot's are its own, written after the last hook.
      const served =
        host === "claude"
          ? JSON.parse(read(`${name}.expected-usage.json`)).map((call) => [
              call.input + call.cacheRead + call.cacheWrite,
              call.output,
            ])
          : copilotTotals(lines(read(`${name}.events.jsonl`)));
      expect([trace.llm_usage?.prompt_tokens ?? 0, trace.llm_usage?.completion_tokens ?? 0]).toEqual([
        sum(served, ([input]) => input),
        sum(served, ([, output]) => output),
      ]);

      const { events } = readJournal(dev.runtime.home, trace.id);
      const key = (steps) => outline({ steps }).toSorted();
      fc.assert(
        fc.property(fc.shuffledSubarray(events, { minLength: events.length }), (shuffled) => {
          const again = buildTrace(trace.id, [...shuffled, ...events.filter(({ row }) => row)]);
          expect([key(again.steps), again.llm_usage, again.duration]).toEqual([
            key(trace.steps),
            trace.llm_usage,
            trace.duration,
          ]);
        }),
        { seed: 2, numRuns: 5 },
      );
    });

    test.each(Object.entries(EXPECTED[host]).filter(([name]) => name !== "failures"))(
      "%s has the same calls with no transcript",
      async (name, tools) => {
        const { traces } = await replay(host, name, { transcripts: false });
        expect(toolsOf(traces[0])).toEqual(tools);
        expect(traces[0].llm_usage).toBeUndefined();
      },
    );

    test.each(Object.entries(EXPECTED[host]))(
      "%s loses nothing by the hooks that matchers save",
      async (name, tools) => {
        const results = async (options) =>
          (await replay(host, name, options)).traces[0].steps.map(({ description, status, output_preview }) => [
            description,
            status,
            Boolean(output_preview),
          ]);
        expect(await results({ matchers: true })).toEqual(await results());
        if (name === "failures") return;
        expect(toolsOf((await replay(host, name, { matchers: true, transcripts: false })).traces[0])).toEqual(tools);
      },
    );
  },
);
