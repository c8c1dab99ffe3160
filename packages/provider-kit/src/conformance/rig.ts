import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { type Step, type Trace, Tracenote } from "@tracenote/context";
import type { WatchOptions } from "../provider.js";
import { watchWith } from "../watch-with.js";
import type { Subject } from "./subject.js";

/** A server that plays the vendor, and a tracer whose traces are kept for the case to look at. */
export class Rig {
  readonly traces: Trace[] = [];
  readonly requests: { url: string | undefined; body: string }[] = [];
  /** The latest response, for a case that holds it open. */
  response: ServerResponse | undefined;
  readonly #home = mkdtempSync(join(tmpdir(), "tracenote-conformance-"));
  readonly tracer = new Tracenote({ home: this.#home });
  #respond: (response: ServerResponse) => void = (response) => response.end();
  readonly #server = createServer(async (request, response) => {
    this.requests.push({ url: request.url, body: await text(request) });
    this.response = response;
    this.#respond(response);
  });

  constructor(readonly subject: Subject) {
    this.sendJson(subject.reply);
  }

  async run(check: (rig: Rig) => Promise<void>): Promise<void> {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    try {
      await check(this);
    } finally {
      this.#server.closeAllConnections();
      this.#server.close();
      rmSync(this.#home, { recursive: true, force: true });
    }
  }

  bare(): object {
    return this.subject.createClient(`http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`);
  }

  watched(options?: WatchOptions, client = this.bare()): object {
    return watchWith([this.subject.provider], client, options);
  }

  respond(how: (response: ServerResponse) => void): void {
    this.#respond = how;
  }

  /** @param body The JSON, or a function that makes it from the request's body. */
  sendJson(body: unknown, status = 200): void {
    this.respond((response) => {
      const headers = { "content-type": "application/json", "x-request-id": "req_1", "request-id": "req_1" };
      response.writeHead(status, headers).end(JSON.stringify(this.#answer(body)));
    });
  }

  sendEvents(events: string[] | ((request: string) => string[]), { staysOpen = false } = {}): void {
    this.respond((response) => {
      response.writeHead(200, { "content-type": "text/event-stream" }).write(this.#answer(events).join(""));
      if (!staysOpen) response.end();
    });
  }

  traced<Result>(work: () => PromiseLike<Result>): Promise<Result> {
    const options = { autoSend: false, captureOutput: false, onTrace: (trace: Trace) => this.traces.push(trace) };
    return this.tracer.trace("conformance", async () => work(), options)();
  }

  /**
   * Does the same with a bare client and with a watched one, and fails unless both send the same requests and see the
   * same result or error. Gives what they saw, and each recorded step as its status and, if known, its prompt tokens.
   */
  async compare(use: (client: never) => unknown, options?: WatchOptions): Promise<{ seen: unknown; steps: string[] }> {
    const outcome = (client: object) =>
      (async () => use(client as never))().then(visible, (error) => `${error.constructor.name}: ${error.message}`);
    const bare = await outcome(this.bare());
    const sent = this.requests.splice(0);
    const seen = await this.traced(() => outcome(this.watched(options)));
    assert.deepEqual(seen, bare);
    assert.deepEqual(this.requests, sent);
    assert.equal(this.traces.length, 1, "there should be one trace");
    const steps = this.traces.pop()?.steps ?? [];
    this.requests.length = 0;
    return { seen, steps: steps.map(({ status, llm }) => `${status} ${llm?.prompt_tokens ?? ""}`.trim()) };
  }

  /** Fails unless there has been exactly one trace, with exactly one step. */
  onlyStep(): Step {
    assert.deepEqual(
      this.traces.map(({ steps }) => steps.length),
      [1],
      "there should be one trace with one step",
    );
    return this.traces[0]?.steps[0] as Step;
  }

  /** Fails unless the one step is the expected call, ended well. */
  checkCall(): Step {
    const step = this.onlyStep();
    const { provider, model, usage } = this.subject.expected;
    const { latency_ns, time_to_first_chunk_ms: _, ...llm } = step.llm ?? { latency_ns: 0 };
    assert.deepEqual(llm, { provider, model, temperature: 0.5, ...usage });
    assert.deepEqual([step.action, step.status], ["llm_call", "ok"]);
    assert.ok(Number(latency_ns) > 0, "latency_ns should be set");
    assert.equal(
      this.traces[0]?.llm_usage?.total_tokens,
      Number(usage.prompt_tokens) + Number(usage.completion_tokens),
    );
    return step;
  }

  #answer<Answer>(answer: Answer | ((request: string) => Answer)): Answer {
    return answer instanceof Function ? answer(this.requests.at(-1)?.body ?? "") : answer;
  }
}

export type Cases = Record<string, (rig: Rig) => Promise<void>>;

/** All of a stream's chunks. */
export async function collect<Chunk>(
  stream: PromiseLike<AsyncIterable<Chunk>> | AsyncIterable<Chunk>,
): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  for await (const chunk of await stream) chunks.push(chunk);
  return chunks;
}

/** What a caller can see of a value, without the time of day that response headers carry. */
export function visible(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value ?? null, (key, field) => (key === "date" ? undefined : field)));
}

/** The error that `work` rejects with. */
export async function errorOf(work: PromiseLike<unknown>): Promise<Error> {
  return work.then(
    () => assert.fail("it should have thrown"),
    (error) => error,
  );
}
