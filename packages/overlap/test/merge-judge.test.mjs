import { expect, test } from "vitest";
import { judgeGate } from "../../../scripts/scratch/edit-pairs.mjs";
import { person } from "./rig.mjs";

test("the gate catches at least 95% of git's conflicts, and stops at most 5% of its clean merges", async () => {
  const dev = person();
  const { conflicts, caught, clean, stopped } = await judgeGate(dev, dev.deliver, { pairs: 400, seed: 1 });
  expect(conflicts).toBeGreaterThan(50);
  expect(caught / conflicts).toBeGreaterThanOrEqual(0.95);
  expect(stopped / clean).toBeLessThanOrEqual(0.05);
});
