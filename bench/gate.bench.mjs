// How well the overlap gate foresees conflicts, with `git merge-file` as the judge.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { handleHook } from "../packages/connector/dist/esm/hook.js";
import { createOverlapPlugin } from "../packages/overlap/dist/esm/hook.js";
import { judgeGate, madeUpSource } from "../scripts/scratch/edit-pairs.mjs";
import { checkTarget, printTable } from "./harness/report.mjs";
import { newPerson, removePeople } from "./hooks/people.mjs";

const PAIRS = 2000;
const folder = fileURLToPath(new URL("../packages/connector/src", import.meta.url));
const files = readdirSync(folder, { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .sort()
  .map((path) => readFileSync(join(folder, path), "utf8").trimEnd().split("\n"))
  .filter((lines) => lines.length >= 40);
const sources = { "generated code": madeUpSource, "the connector's own source": ({ pick }) => pick(files) };

try {
  const person = newPerson({ cli: null });
  const setup = { checker: { version: "none" }, plugins: [createOverlapPlugin()] };
  const deliver = (host, event, payload) =>
    handleHook({ args: [host, event], payload, home: person.state, env: person.env, now: Date.now() }, setup);
  const results = [];
  for (const [name, source] of Object.entries(sources))
    results.push({ name, ...(await judgeGate(person, deliver, { pairs: PAIRS, seed: 100 + results.length, source })) });

  const share = (part, whole) => `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;
  printTable(
    results.map(({ name, conflicts, caught, clean, stopped }) => ({
      files: name,
      "conflicts caught": share(caught, conflicts),
      "clean merges stopped": share(stopped, clean),
    })),
  );
  checkTarget(
    "at least 95% of conflicts caught",
    results.every(({ conflicts, caught }) => caught >= 0.95 * conflicts),
  );
  checkTarget(
    "at most 5% of clean merges stopped",
    results.every(({ clean, stopped }) => stopped <= 0.05 * clean),
  );
} finally {
  await removePeople();
}
