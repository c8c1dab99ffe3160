import fc from "fast-check";
import { expect, test } from "vitest";
import { buildStepTree, visibleRows } from "../src/trace/step-tree.ts";
import { spanAround, timeScale } from "../src/trace/time-scale.ts";

const traceOf = (steps) => ({
  current_datetime: new Date(0).toISOString(),
  duration: 1,
  steps: steps.map(({ at = 0, ...step }) => ({ status: "ok", started_at: new Date(at).toISOString(), ...step })),
});
const ids = (nodes) => nodes.map(({ step }) => step.id);

test("steps follow their parent by start time, and it shows their tokens and cost", () => {
  const nodes = buildStepTree(
    traceOf([
      { id: "prompt" },
      { id: "next", at: 50 },
      { id: "late", parent_id: "prompt", at: 20, llm: { prompt_tokens: 7, completion_tokens: 1 } },
      { id: "early", parent_id: "prompt", at: 10, llm: { prompt_tokens: 2 } },
    ]),
    { 2: 0.5, 3: 0.25 },
  );
  expect(ids(nodes)).toEqual(["prompt", "early", "late", "next"]);
  expect(nodes[0]).toMatchObject({ tokens: 10, cost: 0.75 });
  expect(ids(visibleRows(nodes, new Set(["prompt"])))).toEqual(["prompt", "next"]);
  expect(ids(visibleRows(nodes, new Set(), ({ step }) => step.id === "late"))).toEqual(["prompt", "late"]);
});

test("every step is drawn once and in view, though ids repeat and parents loop or are missing", () => {
  const id = fc.constantFrom(..."abcde");
  const step = fc.record({ id, parent_id: id, at: fc.nat(1e7), duration_ms: fc.nat(1e5) }, { requiredKeys: ["id"] });
  const holds = fc.property(fc.array(step, { minLength: 1, maxLength: 30 }), (steps) => {
    const nodes = buildStepTree(traceOf(steps), {});
    expect(nodes.map(({ index }) => index).sort((a, b) => a - b)).toEqual([...steps.keys()]);
    const { place } = timeScale(spanAround(nodes, 0, 60), nodes);
    for (const { start, end } of nodes) {
      const places = [0, place(start), place(end), 1 + 1e-9];
      expect(places.toSorted((a, b) => a - b)).toEqual(places);
    }
  });
  fc.assert(holds, { seed: 5, numRuns: 300 });
});

test("a chain 20,000 steps deep is laid out", () => {
  const steps = Array.from({ length: 20_000 }, (_, i) => ({ id: `${i}`, parent_id: `${i - 1}` }));
  expect(buildStepTree(traceOf(steps), {}).at(-1).depth).toBe(19_999);
});

test("an hour's lunch between two prompts takes little of the timeline", () => {
  const steps = [
    { start: 0, end: 10_000 },
    { start: 3_610_000, end: 3_620_000 },
  ];
  const { place, pauses } = timeScale({ start: 0, end: 3_620_000 }, steps);
  expect(pauses).toMatchObject([{ ms: 3_600_000 }]);
  expect(place(10_000)).toBeCloseTo(0.5, 1);
});
