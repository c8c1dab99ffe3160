// What a service has recorded arrives, however the service ends and whatever its disk does.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { startSink } from "../scripts/scratch/sink.mjs";
import { makeUser } from "./harness/agents.mjs";
import { installed } from "./harness/installed.mjs";
import { makeService, RUNTIMES, textIn } from "./sdk/service.mjs";
import { startVendors } from "./sdk/vendors.mjs";

const START = `
  import { Tracenote } from "@tracenote/instrumentation";
  const tracer = new Tracenote();
  const work = tracer.trace("Work", (input) => input.length);
  const turn = () => new Promise(setImmediate);`;
const TWENTY = `${START} for (let i = 0; i < 20; i++) work("job " + i);`;
const FLUSH = "console.log(JSON.stringify(await tracer.flush({ deadlineMs: 120_000 })));";

const JOBS = Array.from({ length: 20 }, (_, i) => `job ${i}`);
const inputsOf = (traces) => traces.map(({ input_summary }) => input_summary);

async function listen(handle) {
  const server = createServer(handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

describe.each(RUNTIMES)("on Node $version", ({ node }) => {
  const sendingTo = (url, env) => makeService({ node: node(), env: { TRACENOTE_ENDPOINT: url, ...env } });
  const signal = (name) =>
    `await turn(); process.kill(process.pid, "${name}"); await new Promise((resolve) => setTimeout(resolve, 60_000));`;

  test.each([
    ["its natural end", "", { status: 0, stderr: "" }],
    ["process.exit", "process.exit(3);", { status: 3, stderr: "" }],
    ["an uncaught error", 'throw new Error("Boom");', { status: 1, stderr: expect.stringContaining("Boom") }],
    ["SIGTERM", signal("SIGTERM"), { signal: "SIGTERM" }],
    ["kill -9", signal("SIGKILL"), { signal: "SIGKILL" }],
  ])(
    "%s, with the endpoint down, loses nothing, and the next process delivers unasked",
    async (_how, ending, result) => {
      const sink = Object.assign(await startSink(), { status: 503 });
      const service = sendingTo(sink.url);
      expect(await service.run(TWENTY + ending)).toMatchObject(result);
      sink.status = 200;
      service.start(`${START} process.stdin.resume();`);
      await expect.poll(() => inputsOf(sink.traces), { timeout: 120_000 }).toEqual(JOBS);
    },
  );

  test("after a flush, a slow endpoint has everything though the process exits at once", async () => {
    let received = 0;
    const url = await listen(async (request, response) => {
      const { traces } = JSON.parse(gunzipSync(await buffer(request)));
      await sleep(300);
      received += traces.length;
      response.end("{}");
    });
    expect(await sendingTo(url).json(`${TWENTY} ${FLUSH} process.exit();`)).toEqual({
      delivered: 20,
      pending: 0,
      dropped: 0,
    });
    expect(received).toBe(20);
  });

  test("an endpoint that hangs holds neither a flush nor the process, and no signal is handled", async () => {
    // The request would wait for an hour.
    const env = { TRACENOTE_PROTOCOL: "otlp", OTEL_EXPORTER_OTLP_TIMEOUT: "3600000" };
    const seen = await sendingTo(await listen(() => {}), env).json(`${TWENTY}
      const report = await tracer.flush({ deadlineMs: 500 });
      work("one more");
      console.log(JSON.stringify([report, process.eventNames().filter((name) => /^SIG(?!WINCH)|^uncaught|^unhandled/.test(String(name)))]));`);
    expect(seen).toMatchObject([{ delivered: 0, pending: 20 }, []]);
  });
});

test("`tracenote flush` fails while a killed service's traces are refused, and then delivers them", async () => {
  const sink = Object.assign(await startSink(), { status: 401 });
  const person = makeUser({ env: { TRACENOTE_ENDPOINT: sink.url, TRACENOTE_AGENT_SECRET: "open-sesame" } });
  await makeService({ env: person.env }).run(`${TWENTY} await turn(); process.kill(process.pid, "SIGKILL");`);
  const refused = await flushWith(person);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("401") });
  sink.status = 200;
  expect(await flushWith(person)).toMatchObject({ status: 0 });
  expect(inputsOf(sink.traces)).toEqual(JOBS);
});

const flushWith = ({ env, home }) => makeService({ env }).launch([`${home}/bin/tracenote`, "flush"]).ended;

test("kill -9 at any point of writing and sending loses no trace that had seen a turn of the event loop", async () => {
  const sink = await startSink();
  const service = makeService({ env: { TRACENOTE_ENDPOINT: sink.url } });
  const safe = [];
  for (const [run, moments] of fc
    .sample(fc.array(fc.nat(400), { minLength: 2, maxLength: 2 }), { seed: 4, numRuns: 8 })
    .entries()) {
    // Two at a time share the outbox.
    const killAll = moments.map(async (ms, worker) => {
      const { child, printed, ended } = service.start(`${START}
        import { writeSync } from "node:fs";
        for (let i = 0; ; i++) {
          work("${run}.${worker}." + i);
          await turn();
          writeSync(1, "${run}.${worker}." + i + " ");
          if (i % 7 === 0) await Promise.race([tracer.flush(), new Promise((resolve) => setTimeout(resolve, 3))]);
        }`);
      await once(child.stdout, "data");
      await sleep(ms);
      child.kill("SIGKILL");
      expect(await ended).toMatchObject({ signal: "SIGKILL", stderr: "" });
      safe.push(...printed.stdout.split(" ").slice(0, -1));
    });
    await Promise.all(killAll);
  }
  expect(await service.json(START + FLUSH)).toMatchObject({ pending: 0, dropped: 0 });
  const arrived = new Set(inputsOf(sink.traces));
  expect(safe.length).toBeGreaterThanOrEqual(16);
  expect(safe.filter((input) => !arrived.has(input))).toEqual([]);
});

const canMount = spawnSync("unshare", ["-m", "mount", "-t", "tmpfs", "none", "/mnt"]).status === 0;

test.skipIf(!canMount).each([
  ["fills up", "size=64k", "ENOSPC"],
  ["is read-only", "ro", "mkdir"],
])(
  "on a disk that %s, traces are delivered from memory (skipped without the right to mount)",
  async (_how, options, code) => {
    const sink = await startSink();
    const service = makeService({ env: { TRACENOTE_ENDPOINT: sink.url } });
    mkdirSync(service.state);
    const through = ["unshare", "-m", "sh", "-c", `mount -t tmpfs -o ${options} none "$0" && exec "$@"`, service.state];
    const program = `${START} for (let i = 0; i < 500; i++) { work(i + " " + "long ".repeat(100)); if (i % 250 === 0) await turn(); } ${FLUSH}`;
    const { status, stdout, stderr } = await service.run(program, { through });
    expect([status, JSON.parse(stdout)]).toEqual([0, { delivered: 500, pending: 0, dropped: 0 }]);
    expect(stderr).toMatch(new RegExp(`^tracenote: Traces wait in memory.*${code}.*\n$`));
    expect(new Set(inputsOf(sink.traces)).size).toBe(500);
  },
);

test.each(["local", "tracenote", "otlp", "infinium"])(
  "a secret in any field reaches neither disk nor wire: %s",
  async (protocol) => {
    const mark = "a1B2".repeat(9);
    const secret = `ghp_${mark}`;
    const bodies = [];
    const url = await listen(async (request, response) => {
      const body = await buffer(request);
      bodies.push(request.headers["content-encoding"] ? gunzipSync(body) : body);
      // Refused, so that all of it is on disk as well; and the refusal repeats the key.
      response.writeHead(401).end(JSON.stringify({ error: `No such key: ${request.headers["x-agent-key"]}` }));
    });
    const remote = {
      TRACENOTE_ENDPOINT: `${url.replace("//", `//al:${mark}@`)}?code=${mark}`,
      TRACENOTE_PROTOCOL: protocol,
      TRACENOTE_AGENT_ID: "bot",
      TRACENOTE_AGENT_SECRET: mark,
      OTEL_RESOURCE_ATTRIBUTES: `db.password=${mark},note=${secret}`,
    };
    const service = makeService({ install: installed("sdk-providers"), env: protocol === "local" ? {} : remote });
    const { status, stderr } = await service.run(`
    import { currentTrace, Tracenote } from "@tracenote/instrumentation";
    import { OpenAI } from "openai";
    const secret = "${secret}", mark = "${mark}", tags = { [secret]: secret, api_key: mark };
    const value = { [secret]: [secret], password: mark, env: "DB_PASS=" + mark, map: new Map([["token", mark]]), url: new URL("pg://a:" + mark + "@db") };
    const error = Object.assign(new Error(secret, { cause: secret }), { name: secret });
    const tracer = new Tracenote({ tags, redactPatterns: ["ACME-\\\\w+"] });
    const openai = tracer.watch(new OpenAI({ apiKey: mark, baseURL: "${await startVendors(secret)}" }), { captureContent: true });
    const ask = (model) => openai.chat.completions.create({ model, messages: [{ role: secret, content: "ACME-" + mark }] });
    const options = { description: secret, tags };
    await tracer.trace(secret, async () => {
      const step = { action: secret, input: value, output: value, tool: secret, error, llm: { provider: secret, model: secret } };
      currentTrace().setTags(tags).recordError(error).addStep(secret, step);
      await ask(secret);
      await ask("missing").catch(() => {});
      return value;
    }, options)(openai, value, "x".repeat(480) + secret);
    await ask(secret);
    await tracer.trace("Fail", () => Promise.reject(error))().catch(() => {});
    [...tracer.trace("Pieces", function* () { yield* secret; })()];
    tracer.trace("Listener", () => {}, { onTrace(trace) { trace.name = secret; throw error; } })();
    tracer.send({ ...tracer.startTrace("Held").build(), description: secret, tags, environment: { framework: secret } });
    await tracer.flush({ deadlineMs: 120_000 });`);
    expect(status).toBe(0);
    const places = [textIn(service.state), stderr, ...(protocol === "local" ? [] : [bodies.join("\n")])];
    for (const written of places) {
      expect(written).toContain("[REDACTED]");
      expect(written).not.toContain(mark.slice(0, 8));
    }
  },
);
