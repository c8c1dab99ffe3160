import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises";
import { transformSync } from "esbuild";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { asyncTraceAgent, currentTrace, Tracenote, traceAgent } from "../src/index.js";
import { recorded, SECRET } from "./recorded.js";

describe("a traced function behaves as it did", () => {
  test("sync stays sync, and keeps its `this`, name and length", () => {
    const { trace, traces } = recorded();
    function add(a, b) {
      return this.base + a + b;
    }
    const counter = { base: 1, add: trace("Add", add, { description: "Adds up" }) };
    expect(counter.add(2, 3)).toBe(6);
    expect([counter.add.name, counter.add.length]).toEqual(["add", 2]);
    expect(traces).toMatchObject([
      { name: "Add", description: "Adds up", status: "ok", input_summary: "[2,3]", output_summary: "6", errors: [] },
    ]);
  });

  test("async stays async, and its duration is in seconds", async () => {
    const { trace, traces } = recorded();
    const result = trace("Wait", async (text) => sleep(50, text))("hello");
    expect(traces).toEqual([]);
    expect(await result).toBe("hello");
    expect(traces[0]).toMatchObject({ input_summary: "hello", output_summary: "hello" });
    expect(traces[0].duration).toBeGreaterThan(0.04);
    expect(traces[0].duration).toBeLessThan(40);
  });

  test("a sync throw stays sync, and the same error is recorded and rethrown", async () => {
    const { trace, traces } = recorded();
    class QuotaError extends Error {}
    const error = new QuotaError("Over quota");
    const fail = () => {
      throw error;
    };
    expect(trace("Sync", fail)).toThrow(error);
    await expect(trace("Async", async () => fail())()).rejects.toBe(error);
    const errors = [{ error_type: "QuotaError", message: "Over quota", stack_trace: error.stack, recoverable: false }];
    expect(traces).toMatchObject([
      { status: "error", errors },
      { status: "error", errors },
    ]);
  });

  test.each([undefined, null, "text", 7n, Object.create(null)])("throwing %o is recorded too", async (thrown) => {
    const { trace, traces } = recorded();
    await expect(trace("Odd", () => Promise.reject(thrown))()).rejects.toBe(thrown);
    expect(traces).toMatchObject([{ status: "error", errors: [{ recoverable: false }] }]);
  });

  test("a promise with methods of its own is handed back as it is", async () => {
    const { trace, traces } = recorded();
    const promise = Object.assign(sleep(1, "done"), { cancel() {} });
    expect(trace("Cancellable", () => promise)()).toBe(promise);
    await promise;
    expect(traces).toMatchObject([{ output_summary: "done" }]);
  });

  test("a query that runs when awaited runs once, and only then", async () => {
    const { trace, traces } = recorded();
    // biome-ignore lint/suspicious/noThenProperty: query builders are made like this.
    const query = { runs: 0, then: (resolve) => resolve(++query.runs) };
    const result = trace("Query", () => query)();
    expect([result, query.runs]).toEqual([query, 0]);
    expect(await result).toBe(1);
    expect(traces).toMatchObject([{ output_summary: "1" }]);
  });

  test("a frozen generator and a revoked proxy pass through", () => {
    const { trace, traces } = recorded();
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(trace("Proxy", (value) => value)(proxy) === proxy).toBe(true);
    const frozen = trace("Frozen", () => Object.freeze([1, 2].values()))();
    expect([...frozen]).toEqual([1, 2]);
    expect(traces).toHaveLength(2);
  });

  test("what onTrace throws never reaches the caller", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { trace } = recorded();
    expect(trace("Sync", () => 1, { onTrace: () => JSON.parse("{") })()).toBe(1);
    expect(trace("Async", () => 2, { onTrace: () => Promise.reject(new Error("No")) })()).toBe(2);
    await turn();
    expect(warn.mock.calls).toEqual([[expect.stringContaining("onTrace failed with SyntaxError")]]);
  });
});

describe("a generator's trace lasts until it is exhausted", () => {
  function* count() {
    const sent = yield currentTrace().id;
    yield sent;
  }

  test("sync, with values sent in", () => {
    const { trace, traces } = recorded();
    const generator = trace("Count", count)();
    const id = generator.next().value;
    expect(currentTrace()).toBeUndefined();
    expect(generator.next(5)).toEqual({ value: 5, done: false });
    expect(traces).toEqual([]);
    expect(generator.next().done).toBe(true);
    expect(traces).toMatchObject([{ id, status: "ok" }]);
  });

  test("async, past a flush, with a secret split over its pieces", async () => {
    const { tracer, trace, traces } = recorded();
    const pieces = trace("Speak", async function* () {
      yield* ["Use ", SECRET.slice(0, 9), SECRET.slice(9)];
    })();
    for await (const _piece of pieces) await tracer.flush();
    expect(traces).toMatchObject([{ status: "ok", output_summary: "Use [REDACTED]" }]);
  });

  test("or is left early, or throws", () => {
    const { trace, traces } = recorded();
    for (const _item of trace("Left", count)()) break;
    const generator = trace("Thrown", count)();
    generator.next();
    expect(() => generator.throw(new RangeError("Stop"))).toThrow(RangeError);
    expect(traces).toMatchObject([{ status: "ok" }, { status: "error", errors: [{ error_type: "RangeError" }] }]);
  });
});

describe.each([
  ["standard", false],
  ["legacy", true],
])("a %s decorator", (_kind, experimentalDecorators) => {
  const compile = (source) =>
    new Function(
      "tracer, options, traceAgent",
      `${transformSync(source, { loader: "ts", target: "es2022", tsconfigRaw: { compilerOptions: { experimentalDecorators } } }).code}; return Agent;`,
    );

  test("traces instance and static methods", async () => {
    const { tracer, options, traces } = recorded();
    const Agent = compile(`class Agent {
      #topic = "owls";
      @tracer.trace("Research", options) async research(query: string) { return query + this.#topic; }
      @traceAgent("Make", options) static make() { return new this(); }
    }`)(tracer, options, traceAgent);
    expect(await Agent.make().research("barn ")).toBe("barn owls");
    expect(traces).toMatchObject([{ name: "Make" }, { name: "Research", output_summary: "barn owls" }]);
  });

  test("on a field says what to do instead", () => {
    const define = compile(`class Agent { @tracer.trace("Field") run = () => 1; }`);
    expect(() => define(new Tracenote())).toThrow('decorates methods. For anything else, call trace("Field", fn)');
  });
});

describe("summaries", () => {
  test("are redacted and bounded, and survive cycles, BigInt and throwing getters", () => {
    const { trace, traces } = recorded();
    const loop = {
      id: 1n,
      get bad() {
        throw new Error("No");
      },
    };
    loop.self = loop;
    expect(trace("Odd", () => loop, { maxSummaryLength: 60 })(`${SECRET} ${"x".repeat(1e7)}`)).toBe(loop);
    expect(traces[0].input_summary).toBe(`[REDACTED] ${"x".repeat(48)}…`);
    expect(traces[0].output_summary).toBe('{"id":1,"bad":"[Unreadable]","self":"[Circular]"}');
  });

  test("show the arguments as they were at the call", () => {
    const { trace, traces } = recorded();
    trace("Push", (list) => void list.push(2))([1]);
    expect(traces[0].input_summary).toBe("[1]");
    expect(traces[0]).not.toHaveProperty("output_summary");
  });

  test("can be turned off for a client, and on again for one function", () => {
    const { trace, traces } = recorded({ captureInput: false, captureOutput: false });
    trace("Off", (text) => text)("private");
    trace("On", (text) => text, { captureOutput: true })("public");
    expect(JSON.stringify(traces[0])).not.toContain("private");
    expect([traces[1].input_summary, traces[1].output_summary]).toEqual([undefined, "public"]);
  });
});

describe("context", () => {
  test("a nested trace is its own, names its parent, and restores the outer one", async () => {
    const { trace, traces } = recorded();
    const leaf = trace("Leaf", () => JSON.parse("{"));
    const inner = trace("Inner", async () => leaf());
    await trace("Outer", async () => {
      await inner().catch(() => {});
      currentTrace().addStep("After");
    })();
    const [first, second, outer] = traces;
    expect([first.parent_id, second.parent_id, outer.parent_id]).toEqual([second.id, outer.id, undefined]);
    expect(traces.map(({ steps }) => steps.length)).toEqual([0, 0, 1]);
    expect(currentTrace()).toBeUndefined();
  });

  test("1,000 concurrent traces never mix", async () => {
    const { trace, traces } = recorded();
    const work = trace("Work", async (n) => {
      for (const wait of [n % 7, n % 3]) {
        await sleep(wait);
        currentTrace().addStep(`${n}`);
      }
    });
    await Promise.all(Array.from({ length: 1000 }, (_, n) => work(n)));
    expect(new Set(traces.map(({ id }) => id)).size).toBe(1000);
    for (const { input_summary: n, steps } of traces) expect(steps.map((step) => step.description)).toEqual([n, n]);
  });

  test("a step that starts after its trace was sent becomes a trace below it", async () => {
    const { trace, traces } = recorded();
    let later: unknown;
    trace("Request", () => {
      later = sleep(1).then(() => currentTrace().addStep("Email"));
    })();
    await later;
    expect(traces).toMatchObject([{ steps: [] }, { parent_id: traces[0].id, steps: [{ description: "Email" }] }]);
  });
});

describe("traceAgent", () => {
  test("sends with a client, and only hands over without one", async () => {
    const { tracer } = recorded();
    await tracer.flush();
    const onTrace = vi.fn();
    traceAgent("Alone", () => 1, { onTrace })();
    expect((await tracer.flush()).delivered).toBe(0);
    await asyncTraceAgent("Sent", async () => 2, { client: tracer, onTrace })();
    expect((await tracer.flush()).delivered).toBe(1);
    expect(onTrace.mock.calls.map(([{ name }]) => name)).toEqual(["Alone", "Sent"]);
  });
});

test("TRACENOTE_DISABLED leaves functions as they are", () => {
  vi.stubEnv("TRACENOTE_DISABLED", "1");
  onTestFinished(() => vi.unstubAllEnvs());
  const fn = () => 1;
  expect(new Tracenote().trace("Off", fn)).toBe(fn);
  expect(traceAgent("Off", fn)).toBe(fn);
});

test.each([
  [() => new Tracenote().trace(() => 1), "A trace needs a name first"],
  [() => new Tracenote().trace("Name", undefined, {}), 'There is no function to trace as "Name"'],
  [() => new Tracenote({ maxSummaryLength: 0 }), '"maxSummaryLength" is 0'],
  [() => new Tracenote({ maxOutboxBytes: -1 }), '"maxOutboxBytes" is -1'],
  [() => new Tracenote({ endpoint: "localhost:4318" }), "starts with http://"],
  [() => new Tracenote({ protocol: "grpc" }), 'The protocol is "grpc"'],
  [() => new Tracenote().send({}), "send() takes a trace"],
])("a mistake in the code is named: %s", (mistake, message) => {
  expect(mistake).toThrow(message);
});
