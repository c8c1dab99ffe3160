// @tracenote/instrumentation alone in a service, installed from .pack/.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkout } from "../scripts/install-outside.mjs";
import { makeUser } from "./harness/agents.mjs";
import { installed } from "./harness/installed.mjs";
import { filesIn, makeService, RUNTIMES, textIn } from "./sdk/service.mjs";
import { startVendors } from "./sdk/vendors.mjs";

test("the install is under 3 MB without zod, with no database, CLI or provider's SDK", () => {
  const modules = join(installed("sdk-alone"), "node_modules");
  expect(readdirSync(modules).filter((name) => name !== ".package-lock.json")).toEqual(["@tracenote", "ky", "zod"]);
  expect(readdirSync(join(modules, "@tracenote")).filter((name) => !name.startsWith("provider-"))).toEqual([
    "context",
    "instrumentation",
    "redact",
    "schema",
    "state",
    "transport",
  ]);
  const files = ["@tracenote", "ky"].flatMap((name) => filesIn(join(modules, name)));
  expect(files.reduce((bytes, path) => bytes + statSync(path).size, 0)).toBeLessThan(3e6);
});

test("a traced function keeps its types, from ESM and from CommonJS", () => {
  const { dir } = makeService();
  const source = `import { Tracenote, type Trace } from "@tracenote/instrumentation";
    const tracer = new Tracenote();
    const first = tracer.trace("First", <T,>(items: T[]) => items[0], { onTrace: (trace: Trace) => trace.steps });
    export const count: number = first([1]);
    // @ts-expect-error A string is no list.
    first("one");
    export class Agent { @tracer.trace("Research") async research(query: string) { return query; } }`;
  for (const type of ["mts", "cts"]) writeFileSync(join(dir, `service.${type}`), source);
  const tsc = join(checkout, "node_modules/typescript/bin/tsc");
  const types = ["--types", "node", "--typeRoots", join(checkout, "node_modules/@types")];
  for (const style of [[], ["--experimentalDecorators"]]) {
    const args = [
      tsc,
      "--noEmit",
      "--skipLibCheck",
      "--strict",
      "--module",
      "nodenext",
      ...types,
      ...style,
      "service.mts",
      "service.cts",
    ];
    expect(spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8" })).toMatchObject({ stdout: "", status: 0 });
  }
});

/** Defines `clients()`, and `askAll(clients)`, which makes one call with each. */
const withSdks = (url) => `
  import { OpenAI } from "openai";
  import { Anthropic } from "@anthropic-ai/sdk";
  import { GoogleGenAI } from "@google/genai";
  import { GoogleGenerativeAI } from "@google/generative-ai";
  const apiKey = "dummy", baseURL = "${url}", model = "asked";
  const clients = () => [
    new OpenAI({ apiKey, baseURL }),
    new Anthropic({ apiKey, baseURL }),
    new GoogleGenAI({ apiKey, httpOptions: { baseUrl: baseURL } }),
    new GoogleGenerativeAI(apiKey),
  ];
  async function askAll([openai, anthropic, genai, legacy], content = "Where?") {
    const messages = [{ role: "user", content }];
    await openai.chat.completions.create({ model, messages });
    await anthropic.messages.create({ model, messages, max_tokens: 9 });
    await genai.models.generateContent({ model, contents: content });
    await legacy.getGenerativeModel({ model }, { baseUrl: baseURL }).startChat().sendMessage(content);
  }`;
const ALL_FOUR = { api_calls_count: 4, prompt_tokens: 211, completion_tokens: 422 };

describe.each(RUNTIMES)("on Node $version", ({ node, providers }) => {
  const serviceWithSdks = (options) => makeService({ node: node(), install: providers(), ...options });

  describe.each(["mjs", "cjs"])("from a .%s file", (type) => {
    test("watched calls appear in `tracenote list` with no settings", async () => {
      const person = makeUser();
      const service = serviceWithSdks({ type, env: { TRACENOTE_HOME: person.state } });
      const result = await service.run(`${withSdks(await startVendors())}
        import { Tracenote, watch } from "@tracenote/instrumentation";
        const tracer = new Tracenote();
        await tracer.trace("Ask", () => askAll(clients().map((client) => watch(client))))();
        await askAll([tracer.watch(clients()[0]), ...clients().slice(1)]);`);
      expect(result).toMatchObject({ status: 0, stderr: "" });
      expect(person.traces()).toMatchObject([
        { name: "Ask", status: "ok", llm_usage: ALL_FOUR },
        { name: "chat asked", steps: [{ llm: { provider: "openai", prompt_tokens: 1 } }] },
      ]);
    });

    test("instrumentors cover later clients once each, watched or not, and restore the originals", async () => {
      const seen = await serviceWithSdks({ type }).json(`${withSdks(await startVendors())}
        import { AnthropicInstrumentor, GoogleInstrumentor, OpenAIInstrumentor, traceAgent, watch } from "@tracenote/instrumentation";
        const usage = [];
        const ask = traceAgent("Ask", askAll, { captureInput: false, onTrace: (trace) => usage.push(trace.llm_usage) });
        const create = OpenAI.Chat.Completions.prototype.create;
        const all = [new OpenAIInstrumentor(), new AnthropicInstrumentor(), new GoogleInstrumentor()];
        for (const instrumentor of [...all, ...all]) await instrumentor.instrument();
        await ask(clients());
        await ask(clients().map((client) => watch(client)));
        for (const instrumentor of all) instrumentor.uninstrument();
        await ask(clients());
        console.log(JSON.stringify({ usage, isRestored: create === OpenAI.Chat.Completions.prototype.create }));`);
      expect(seen).toMatchObject({ usage: [ALL_FOUR, ALL_FOUR, null], isRestored: true });
    });

    test("with no provider's SDK, it traces functions and says what is missing", async () => {
      const seen = await makeService({ node: node(), type }).json(`
        import { OpenAIInstrumentor, Tracenote, watch } from "@tracenote/instrumentation";
        const tracer = new Tracenote();
        const errors = [() => new OpenAIInstrumentor().instrument(), async () => watch(new Map())];
        console.log(JSON.stringify([
          tracer.trace("Add", (a, b) => a + b)(1, 2),
          await tracer.flush(),
          ...(await Promise.all(errors.map((make) => make().catch(String)))),
        ]));`);
      expect(seen).toEqual([
        3,
        { delivered: 1, pending: 0, dropped: 0 },
        expect.stringContaining('Install "openai"'),
        expect.stringMatching(/UnsupportedClientError.*an instance of Map.*OpenAI, Anthropic, Google/),
      ]);
    });
  });

  test("the ESM and CommonJS copies share their traces and their patches", async () => {
    const [inner, outer] = await serviceWithSdks().json(`${withSdks(await startVendors())}
      import { createRequire } from "node:module";
      import * as esm from "@tracenote/instrumentation";
      const cjs = createRequire(import.meta.url)("@tracenote/instrumentation");
      if (cjs.Tracenote === esm.Tracenote) throw new Error("There is one copy only.");
      const traces = [], options = { onTrace: (trace) => traces.push(trace) };
      const ask = esm.traceAgent("Inner", () => askAll(clients().map((client) => esm.watch(cjs.watch(client)))), options);
      await cjs.traceAgent("Outer", () => ask(), options)();
      console.log(JSON.stringify(traces));`);
    expect(inner).toMatchObject({ parent_id: outer.id, llm_usage: ALL_FOUR });
  });

  test("a failed call that nobody awaits is an unhandled rejection once, and a caught one never", async () => {
    const unhandled = await serviceWithSdks().json(`${withSdks(await startVendors())}
      import { Tracenote } from "@tracenote/instrumentation";
      let count = 0;
      process.on("unhandledRejection", () => count++).on("exit", () => console.log(count));
      const [openai, anthropic] = clients().map((client) => new Tracenote().watch(client));
      for (const resource of [openai.chat.completions, anthropic.messages]) {
        const fail = () => resource.create({ model: "missing", messages: [], max_tokens: 9 });
        fail();
        await Promise.allSettled([fail(), fail().asResponse(), fail().withResponse()]);
      }`);
    expect(unhandled).toBe(2);
  });

  test("nested traces that have ended are not kept by their parent", async () => {
    const service = makeService({ node: node(), env: { NODE_OPTIONS: "--expose-gc" } });
    const alive = await service.json(`
      import { currentTrace, Tracenote } from "@tracenote/instrumentation";
      const tracer = new Tracenote(), children = [];
      const child = tracer.trace("Child", async () => void children.push(new WeakRef(currentTrace())));
      await tracer.trace("Parent", async () => {
        for (let i = 0; i < 2000; i++) await child();
        await new Promise((resolve) => setTimeout(resolve));
        gc();
        console.log(children.filter((ref) => ref.deref()).length);
      })();`);
    expect(alive).toBeLessThan(10);
  });
});

test("the guide's provider passes the conformance suite, and records a call", async () => {
  const guide = readFileSync(join(checkout, "docs/adding-a-provider.md"), "utf8");
  const env = { GROQ_API_KEY: "dummy", GROQ_BASE_URL: await startVendors() };
  const service = makeService({ install: installed("sdk-providers"), env });
  for (const [, code, name] of guide.matchAll(/```js\n(\/\/ (\S+)\n.*?)```/gs))
    writeFileSync(join(service.dir, name), code);

  const { stdout } = await service.launch(["--test-reporter=tap", "groq-provider.test.mjs"]).ended;
  expect(stdout).toMatch(/# pass 18\n# fail 0/);
  expect(await service.launch(["service.mjs"]).ended).toMatchObject({ status: 0, stderr: "" });
  const instrumented = await service.run(`import { Groq } from "groq-sdk";
    import { Tracenote } from "@tracenote/instrumentation";
    import { GroqInstrumentor } from "./groq-provider.mjs";
    await new GroqInstrumentor({ client: new Tracenote() }).instrument();
    await new Groq().chat.completions.create({ model: "llama", messages: [] });`);
  expect(instrumented).toMatchObject({ status: 0, stderr: "" });
  expect(textIn(service.state).match(/"llm":\{"provider":"groq","model":"[^"]+","prompt_tokens":1,/g)).toHaveLength(2);
});
