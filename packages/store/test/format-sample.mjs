import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { makeTrace } from "./make-trace.mjs";

const { traces, key } = JSON.parse(readFileSync(new URL("fixtures/format-1.json", import.meta.url), "utf8"));

/** Checks a store that was opened on a committed sample of format 1. The samples are never written again. */
export async function expectSampleWhole(store) {
  const ids = async (query) => (await store.list(query)).entries.map(({ trace }) => trace.id);
  for (const trace of traces) expect(await store.get(trace.id)).toEqual(trace);
  expect(await ids()).toEqual(["nested", "session"]);
  expect(await ids({ text: "cafe npm" })).toEqual(["session"]);
  expect(await ids({ parentId: "session", user: "ben", status: "error" })).toEqual(["nested"]);
  expect(await store.usage({ by: "model" })).toContainEqual(
    expect.objectContaining({ day: "2026-12-01", prompt_tokens: 1200, cached_tokens: 1000, completion_tokens: 30 }),
  );
  expect(await store.listKeys()).toEqual([key]);

  expect(await store.put([makeTrace("session")], "other")).toEqual(["session"]);
  await store.put([makeTrace("session")], "bot");
  expect(await store.usage({ by: "model" })).toEqual([]);
}
