import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { makeTrace, modelStep } from "../../../packages/store/test/make-trace.mjs";
import { makePerson, runAsync, writeFile } from "../../../scripts/scratch/person.mjs";
import { recordLocally, sampleTrace } from "../../../scripts/scratch/sample-traces.mjs";

const million = (model) => modelStep(model, { prompt_tokens: 1_000_000 });
const FAILED_TESTS = makeTrace("failed-tests", {
  output_summary: "All tests pass.",
  steps: [
    { tool: { name: "Bash", kind: "shell", files: [], exit_code: 1 }, status: "error", input_preview: "npm test" },
  ],
});

function personWith(traces) {
  const person = makePerson();
  recordLocally(person, traces);
  return person;
}

test("stats says unpriced, never $0, until the user gives a price", () => {
  const person = personWith([makeTrace("a", { steps: [million("claude-haiku-4-5"), million("ours")] })]);
  const table = person.tracenote("stats", "--by", "model");
  expect(table).toMatch(/^claude-haiku-4-5 .* \$1\.00\nours .* unpriced\nTotal .* \$1\.00\+$/m);
  expect(table).toContain("list-price estimates");

  writeFile(
    join(person.state, "config.json"),
    '\ufeff{ "prices": { "our*": { "input": 2, "output": 0 }, }, } // Ours\r\n',
  );
  expect(person.json("stats").total).toMatchObject({ cost_usd: 3, unpriced_calls: 0 });
});

test("a name that a spreadsheet would run stays text in CSV", () => {
  const person = personWith([makeTrace("a", { user: '=HYPERLINK("x","y")', steps: [million("ours")] })]);
  const [heads, row] = person.tracenote("stats", "--by", "user", "--format", "csv").trim().split("\n");
  expect(heads).toMatch(/^user,traces,.*,estimated_cost_usd,unpriced_calls$/);
  expect(row).toBe(`"'=HYPERLINK(""x"",""y"")",1,0,0,1,1000000,,,,,unpriced,1`);
});

test("review points at the steps, and asks a model only when told to", async () => {
  const person = personWith([FAILED_TESTS]);
  const requests = [];
  const model = createServer(async (request, response) => {
    requests.push(await json(request));
    const content = JSON.stringify({ grade: 2, summary: "The tests fail.", concerns: [] });
    response.end(JSON.stringify({ choices: [{ message: { content } }] }));
  });
  await once(model.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void model.close());
  const env = { ...person.env, TRACENOTE_REVIEW_ENDPOINT: `http://127.0.0.1:${model.address().port}/v1` };
  const review = async (...args) => (await runAsync(["tracenote", "review", "failed", ...args], { env })).stdout;

  expect(await review()).toMatch(/Ended on a failing command\n.*\n +step 1: npm test[\s\S]*Claimed success/);
  expect(requests).toEqual([]);
  expect(await review("--model", "judge")).toContain("A model's opinion (judge), which may be wrong: 2 out of 5");
  expect(requests).toMatchObject([{ model: "judge" }]);
});

test("the index is rebuilt from what is on disk, whether it was killed, overwritten or deleted", async () => {
  const person = personWith(Array.from({ length: 600 }, (_, i) => sampleTrace(i, Date.UTC(2026, 11, 1) + i)));
  const index = join(person.state, "index.db");
  const expected = person.json("stats");
  expect(expected.total.traces).toBe(600);

  for (const suffix of ["", "-wal", "-shm"]) rmSync(index + suffix, { force: true });
  for (const delay of fc.sample(fc.nat(120), { seed: 3, numRuns: 5 })) {
    const child = spawn("tracenote", ["stats"], { env: person.env, cwd: person.repo, stdio: "ignore" });
    const exited = once(child, "exit");
    await Promise.race([exited, expect.poll(() => existsSync(index), { timeout: 60_000 }).toBe(true)]);
    await sleep(150 + delay);
    child.kill("SIGKILL");
    await exited;
  }
  expect(person.json("stats")).toEqual(expected);
  writeFile(index, readFileSync(index).fill(7, 4096));
  expect(person.json("stats")).toEqual(expected);
  rmSync(index);
  expect(person.json("stats")).toEqual(expected);
});
