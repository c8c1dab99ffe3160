// journal-v1/ holds journals as release 0.1 wrote them, for the real agents and a scripted model. Never change them:
// a later format gets a folder of its own.
import { readFileSync } from "node:fs";
import { traceSchema } from "@tracenote/schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { outline } from "../../../scripts/scratch/outline.mjs";
import { writeFile } from "../../../scripts/scratch/person.mjs";
import { journalPath, readJournal, readSession } from "../src/index.js";
import { inProcess } from "./in-process.mjs";
import { lines } from "./replay.mjs";

const work = (read, edit, shell, agent, write) => [
  "prompt Make the cart total respect quantity",
  ...[
    `${read} src/cart.js`,
    `${edit} src/cart.js`,
    `${shell} error echo 1 failed; exit 3`,
    `${shell} denied rm README.md`,
    agent,
  ].flatMap((call) => ["  model", `  ${call}`]),
  "    model",
  `    ${write} NOTES.md`,
  "    model",
  "  model",
];

describe.each([
  ["copilot", [...work("view", "edit", "bash", "task", "create"), "prompt error And the tax?"], [36_836, 196, 8]],
  ["claude", [...work("Read", "Edit", "Bash", "Agent", "Write"), "compaction", "model"], [47_745, 225, 9]],
])("a version 1 journal of %s", (host, steps, [prompt_tokens, completion_tokens, api_calls_count]) => {
  const sample = readFileSync(new URL(`journal-v1/${host}.jsonl`, import.meta.url));
  const written = lines(sample.toString().replaceAll("\n\n", "\n")).map(({ v, ...event }) => event);

  test("opens whole", () => {
    const dev = inProcess();
    writeFile(journalPath(dev.state, "s"), sample);
    const { journal, trace } = readSession(dev.runtime, "s");
    expect(journal).toMatchObject({ events: written, skipped: { damaged: 0, newer: 0 } });
    expect(outline(trace)).toEqual(steps);
    expect(trace.llm_usage).toMatchObject({ prompt_tokens, completion_tokens, api_calls_count });
  });

  test("torn at any byte and then written on, loses only the torn line", () => {
    const dev = inProcess();
    const property = fc.property(fc.nat(sample.length), (cut) => {
      const kept = sample.subarray(0, cut);
      writeFile(journalPath(dev.state, "s"), Buffer.concat([kept, sample]));
      const whole = kept.toString().split("\n").slice(0, -1).filter(Boolean).length;
      const { events } = readJournal(dev.state, "s");
      expect([events.slice(0, whole), events.slice(-written.length)]).toEqual([written.slice(0, whole), written]);
      traceSchema.parse(readSession(dev.runtime, "s").trace);
    });
    fc.assert(property, { seed: 6, numRuns: 40 });
  });

  test("with any bytes damaged, still gives a valid trace", () => {
    const dev = inProcess();
    const damage = fc.array(fc.tuple(fc.nat(sample.length - 1), fc.nat(255)), { maxLength: 40, size: "max" });
    const property = fc.property(damage, (changes) => {
      const bytes = Buffer.from(sample);
      for (const [at, byte] of changes) bytes[at] = byte;
      writeFile(journalPath(dev.state, "s"), bytes);
      traceSchema.parse(readSession(dev.runtime, "s").trace);
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });
});
