// What every TeamStore must do. It runs on SQLite here, and on ClickHouse in e2e/clickhouse.test.mjs.
import fc from "fast-check";
import { afterEach, beforeEach, expect, test } from "vitest";
import { makeTrace, minutesIn, modelStep, toolStep } from "./make-trace.mjs";

const AWKWARD = [
  "'; DROP TABLE traces; --",
  '"quoted" OR NOT near(a b) ^col: *',
  "100% of_it \\ back\\'slash {id:String}",
  "nul\0after",
  "half \ud83d pair",
  "tab\tline\nbreak\r\\N",
];

export function storeContract(openEmptyStore) {
  let store;
  beforeEach(async () => {
    store = await openEmptyStore();
  });
  afterEach(() => store.close());
  const ids = async (query) => (await store.list(query)).entries.map(({ trace }) => trace.id);
  const sum = (rows, kind, measure) => rows.reduce((n, row) => n + (row.kind === kind ? row[measure] : 0), 0);

  test("a trace comes back as it was sent, with fields that this release does not know", async () => {
    const trace = makeTrace("a", { steps: [toolStep("Bash")], customer: { tier: 2, big: 2 ** 53 - 1, yes: true } });
    expect(await store.put([trace], "bot")).toEqual([]);
    expect(await store.get("a")).toEqual(trace);
    expect(await store.get("b")).toBeUndefined();
    const { steps, ...head } = trace;
    expect((await store.list()).entries).toMatchObject([{ trace: head, stepCount: 1 }]);
    expect((await store.list()).entries[0].trace).not.toHaveProperty("steps");
  });

  test("an empty store answers every question", async () => {
    expect(await store.put([], "bot")).toEqual([]);
    expect(await store.list({ text: "x" })).toEqual({ entries: [] });
    expect(await store.usage({ by: "day" })).toEqual([]);
    expect(await store.facets()).toEqual({ hosts: [], users: [] });
    expect(await store.delete("a")).toBe(false);
    expect(await store.deleteBefore(minutesIn(0))).toBe(0);
  });

  test("listings are newest first, whatever the order of arrival, and filters combine", async () => {
    await store.put([makeTrace("b", { at: 2, host: "codex", status: "error" })], "bot");
    await store.put([makeTrace("c", { at: 3, user: "ben", parent_id: "a" }), makeTrace("a", { at: 1 })], "bot");
    expect(await ids()).toEqual(["c", "b", "a"]);
    expect(await ids({ host: "claude-code" })).toEqual(["c", "a"]);
    expect(await ids({ host: "claude-code", user: "ana" })).toEqual(["a"]);
    expect(await ids({ status: "error" })).toEqual(["b"]);
    expect(await ids({ since: minutesIn(2), until: minutesIn(3) })).toEqual(["b"]);
    expect(await ids({ text: "run", since: minutesIn(2), until: minutesIn(3) })).toEqual(["b"]);
    expect(await ids({ parentId: "a" })).toEqual(["c"]);
    expect(await store.facets()).toEqual({ hosts: ["claude-code", "codex"], users: ["ana", "ben"] });
  });

  test.each([undefined, "run"])(
    "paging shows each trace once, though thousands share a start (text: %s)",
    async (text) => {
      const crowd = Array.from({ length: 2500 }, (_, i) => makeTrace(`t${i}`));
      await store.put(crowd.slice(0, 1500), "bot");
      await store.put([...crowd.slice(1000), makeTrace("later", { at: 1 })], "bot");
      const seen = [];
      let after;
      do {
        const page = await store.list({ text, limit: 700, after });
        seen.push(...page.entries.map(({ trace }) => trace.id));
        after = page.next;
        await store.put([makeTrace(`new${seen.length}`, { at: 5 })], "bot");
      } while (after);
      expect(seen[0]).toBe("later");
      expect(seen.slice(1).sort()).toEqual(crowd.map(({ id }) => id).sort());
    },
  );

  test("search finds beginnings of words in steps, in any script, ignoring case and accents", async () => {
    const steps = [
      toolStep("Bash", { output_preview: "ECONNREFUSED at checkout_total() in Café 数据库连接失败 Привет 🚀" }),
      { tool: { name: "Edit", files: ["src/cart.ts"] } },
    ];
    await store.put([makeTrace("a", { steps }), makeTrace("b", { at: 1, name: "Checkout page" })], "bot");
    for (const text of ["econn", "cafe TOTAL", "src/cart.ts", "连接", "库", "привет", "🚀", "checkout_total()"]) {
      expect(await ids({ text }), text).toEqual(["a"]);
    }
    expect(await ids({ text: "checkout" })).toEqual(["b", "a"]);
    expect(await ids({ text: "  " })).toEqual(["b", "a"]);
    for (const text of ["refused", "page cart", "*", "连失", "page OR cart"])
      expect(await ids({ text }), text).toEqual([]);
  });

  test.each(AWKWARD)("%j stays text in every field and query", async (text) => {
    const steps = [toolStep(text, { input_preview: text }), modelStep(text, { prompt_tokens: 1 })];
    const trace = makeTrace(text, { name: text, host: text, user: text, parent_id: text, steps });
    await store.put([trace, makeTrace("nul")], "bot");
    expect(await store.get(text)).toEqual(trace);
    for (const filter of ["text", "host", "user", "parentId"]) expect(await ids({ [filter]: text })).toEqual([text]);
    expect(await store.findIds(text, 5)).toHaveLength(1);
    expect(sum(await store.usage({ by: "tool", user: text }), "tool", "count")).toBe(1);
    expect(await store.delete(text)).toBe(true);
    expect(await ids()).toEqual(["nul"]);
  });

  test("any text can be searched for, and finds the trace that holds it", async () => {
    const texts = fc.sample(fc.string({ unit: "binary", maxLength: 12 }), { seed: 5, numRuns: 60 });
    await store.put(
      texts.map((text, i) => makeTrace(`t${i}`, { name: `${text} mark${i}x` })),
      "bot",
    );
    for (const [i, text] of texts.entries()) expect(await ids({ text: `${text} mark${i}x` })).toEqual([`t${i}`]);
  });

  test("a beginning of any length finds just the traces that have it, however many words it begins", async () => {
    const endings = fc.string({ unit: fc.constantFrom("a", "a", "a", "b", "я"), maxLength: 8 });
    const words = fc.sample(endings, { seed: 7, numRuns: 120 }).map((ending) => `zeta${ending}`);
    const traces = words.slice(0, 60).map((word, at) => makeTrace(`t${at}`, { at, name: `${word} ${words[at + 60]}` }));
    for (const half of [traces.slice(0, 30), traces.slice(30)]) await store.put(half, "bot");
    await store.delete(traces.pop().id);
    for (const text of new Set(["z", "zet", "zetaa", "zetaac", ...words.slice(30, 70)])) {
      const holders = traces.filter(({ name }) => ` ${name}`.includes(` ${text}`)).map(({ id }) => id);
      expect(await ids({ text, limit: 100 }), text).toEqual(holders.reverse());
    }
  });

  test("ids are found by prefix, in which % and _ mean nothing special", async () => {
    await store.put(
      ["abd", "ab", "abc", "b", "a%"].map((id) => makeTrace(id)),
      "bot",
    );
    expect(await store.findIds("ab", 2)).toEqual(["ab", "abc"]);
    expect(await store.findIds("a%", 9)).toEqual(["a%"]);
    expect(await store.findIds("_", 9)).toEqual([]);
  });

  test("a resent trace replaces its older version everywhere, and is counted once", async () => {
    const call = modelStep("m", { prompt_tokens: 100 });
    const first = makeTrace("a", { name: "draft", user: "ben", status: "running", steps: [call] });
    const second = makeTrace("a", { at: -2000, name: "final", duration: 200_000, steps: [call, call] });
    await store.put([first], "bot");
    await store.put([first, second], "bot");
    await store.put([second], "bot");
    expect(await store.get("a")).toEqual(second);
    expect(await ids()).toEqual(["a"]);
    for (const stale of [{ text: "draft" }, { status: "running" }, { user: "ben" }, { since: minutesIn(0) }]) {
      expect(await ids(stale)).toEqual([]);
    }
    const rows = await store.usage({ by: "user" });
    expect([sum(rows, "trace", "count"), sum(rows, "llm", "prompt_tokens")]).toEqual([1, 200]);
    expect(rows.map(({ group }) => group)).toEqual(["ana", "ana"]);
  });

  test("a late retry of a running trace does not undo the finished one", async () => {
    const finished = makeTrace("a", { steps: [toolStep("Bash"), toolStep("Edit")] });
    await store.put([finished], "bot");
    expect(await store.put([makeTrace("a", { status: "running", duration: 5 })], "bot")).toEqual([]);
    expect(await store.get("a")).toEqual(finished);
  });

  test("an agent cannot overwrite another's trace", async () => {
    await store.put([makeTrace("a", { name: "mine" })], "bot");
    expect(await store.put([makeTrace("a", { name: "theirs" }), makeTrace("b")], "other")).toEqual(["a"]);
    expect((await store.get("a")).name).toBe("mine");
    expect((await ids()).sort()).toEqual(["a", "b"]);
  });

  test("usage is summed by the day of each step in the zone asked for, with long prompts kept apart", async () => {
    const steps = [
      modelStep("m", { prompt_tokens: 100, cached_tokens: 40, completion_tokens: 7 }, { duration_ms: 300 }),
      modelStep("m", {}),
      modelStep("m", { prompt_tokens: 210_000 }, { started_at: "2026-12-02T03:00:00.000Z" }),
      toolStep("Bash", { status: "error", duration_ms: 20 }),
      toolStep("Bash", { status: "denied" }),
    ];
    await store.put([makeTrace("a", { steps }), makeTrace("b", { host: "codex", steps: [toolStep("Bash")] })], "bot");
    const byModel = async (query) =>
      (await store.usage({ by: "model", ...query }))
        .filter(({ kind }) => kind === "llm")
        .sort((a, b) => a.band - b.band);
    expect(await byModel()).toMatchObject([
      { day: "2026-12-01", group: "m", provider: "anthropic", count: 2, metered: 1, timed: 1, cached_tokens: 40 },
      { day: "2026-12-02", model: "m", band: 200_000, prompt_tokens: 210_000 },
    ]);
    expect((await byModel({ timeZone: "America/Los_Angeles" }))[1].day).toBe("2026-12-01");
    expect(await byModel({ since: "2026-12-02T00:00:00Z" })).toHaveLength(1);
    expect(await byModel({ until: "2026-12-02T03:00:00Z" })).toHaveLength(1);
    expect(await store.usage({ by: "tool", host: "claude-code" })).toMatchObject([
      { group: "Bash", model: "", count: 2, failures: 1, timed: 1, duration_ms: 20 },
    ]);
    const hosts = (await store.usage({ by: "host" })).filter(({ kind }) => kind === "trace");
    expect(hosts.map(({ group, count }) => [group, count]).sort()).toEqual([
      ["claude-code", 1],
      ["codex", 1],
    ]);
  });

  test("a tool's failure counts against the model that called it", async () => {
    const failed = (fields) => toolStep("Bash", { status: "error", ...fields });
    const inSubagent = { parent_id: "s1" };
    const steps = [
      modelStep("big"),
      toolStep("Agent"),
      modelStep("small", {}, inSubagent),
      failed(inSubagent),
      failed(),
      failed(),
    ];
    await store.put([makeTrace("a", { steps })], "bot");
    const rows = (await store.usage({ by: "model" })).filter(({ kind }) => kind === "tool");
    expect(Object.fromEntries(rows.map(({ group, failures }) => [group, failures]))).toEqual({ big: 2, small: 1 });
  });

  test("times and amounts at the edge of what is valid harm no other trace", async () => {
    const huge = modelStep("m", { prompt_tokens: 2 ** 53 - 1 }, { duration_ms: 1e300 });
    const odd = [
      makeTrace("past", { current_datetime: "0001-01-01T00:00:00Z" }),
      makeTrace("future", { current_datetime: "9999-12-31T23:59:59Z", duration: 1e300, steps: [huge] }),
    ];
    await store.put([...odd, makeTrace("now", { steps: [modelStep("m", { prompt_tokens: 3 })] })], "bot");
    expect(await ids()).toEqual(["future", "now", "past"]);
    expect(sum(await store.usage({ by: "day" }), "trace", "count")).toBe(3);
    await store.delete("future");
    expect(sum(await store.usage({ by: "day" }), "llm", "prompt_tokens")).toBe(3);
  });

  test("deleting takes a trace out of listings, search and usage; retention goes by when it ended", async () => {
    const long = makeTrace("long", { at: -100, duration: 7200 });
    await store.put([makeTrace("old", { at: -100 }), long, makeTrace("gone"), makeTrace("kept")], "bot");
    expect(await store.delete("gone")).toBe(true);
    expect(await store.deleteBefore(minutesIn(-10))).toBe(1);
    expect(await ids({ text: "run" })).toEqual(["kept", "long"]);
    await store.compact();
    expect(await ids({ text: "run" })).toEqual(["kept", "long"]);
    expect(await store.get("gone")).toBeUndefined();
    expect(sum(await store.usage({ by: "day" }), "trace", "count")).toBe(2);
    await store.put([makeTrace("gone", { name: "back" })], "other");
    expect(await ids({ text: "back" })).toEqual(["gone"]);
  });

  test("the revision moves with each change, and a trace's only with its own", async () => {
    const seen = [await store.revision()];
    await store.put([makeTrace("a")], "bot");
    const ofA = await store.revision("a");
    for (const change of [() => {}, () => store.put([makeTrace("b")], "bot"), () => store.delete("b")]) {
      await change();
      expect(await store.revision()).not.toBe(seen.at(-1));
      seen.push(await store.revision());
    }
    expect(await store.revision()).toBe(seen.at(-1));
    expect(await store.revision("a")).toBe(ofA);
    await store.put([makeTrace("a", { name: "again" })], "bot");
    expect(await store.revision("a")).not.toBe(ofA);
  });

  test("keys are kept, and revoking replaces one", async () => {
    const key = { id: "k1", role: "ingest", name: "bot", hash: "00", created_at: minutesIn(0) };
    const other = { ...key, id: "k0", role: "read", created_at: minutesIn(1) };
    await store.saveKey(key);
    await store.saveKey(other);
    await store.saveKey({ ...key, revoked_at: minutesIn(2) });
    expect(await store.listKeys()).toEqual([{ ...key, revoked_at: minutesIn(2) }, other]);
  });
}
