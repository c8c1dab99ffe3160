import assert from "node:assert/strict";
import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { type Cases, errorOf, visible } from "./rig.js";
import type { Subject } from "./subject.js";

const prompt = { text: "What is the capital of France?" };

async function read(stream: PromiseLike<AsyncIterable<unknown>> | AsyncIterable<unknown>, onFirst?: () => unknown) {
  const chunks: unknown[] = [];
  for await (const chunk of await stream) if (chunks.push(chunk) === 1) await onFirst?.();
  return visible(chunks);
}

export function streamCases({ call, events, oddEvents, breakCloses = true }: NonNullable<Subject["streaming"]>): Cases {
  const opening = events.slice(0, 1);
  return {
    async "a stream gives the same chunks as without it, and is one step with tokens and text"(rig) {
      rig.sendEvents(events);
      const bare = await read(call(rig.bare(), prompt));
      assert.deepEqual(await rig.traced(() => read(call(rig.watched({ captureContent: true }), prompt))), bare);
      assert.deepEqual(rig.requests[1], rig.requests[0]);
      assert.equal(rig.checkCall().output_preview, rig.subject.expected.text);
    },

    async "latency runs to the end of the stream, past the first chunk"(rig) {
      rig.sendEvents(opening, { staysOpen: true });
      const finish = () => sleep(40).then(() => rig.response?.end(events.slice(1).join("")));
      await rig.traced(() => read(call(rig.watched(), prompt), finish));
      const { latency_ns, time_to_first_chunk_ms } = rig.checkCall().llm ?? {};
      assert.ok(Number(latency_ns) / 1e6 - Number(time_to_first_chunk_ms) >= 30);
    },

    async "a stream that is read after its function has returned lands in that trace"(rig) {
      rig.sendEvents(events);
      await read(await rig.traced(() => call(rig.watched(), prompt)));
      rig.checkCall();
    },

    async "an early break is cancelled, not an error"(rig) {
      rig.sendEvents(opening, { staysOpen: true });
      await rig.traced(async () => {
        for await (const _chunk of await call(rig.watched(), prompt)) break;
      });
      assert.deepEqual([rig.onlyStep().status, rig.onlyStep().error], ["cancelled", undefined]);
      if (breakCloses && !rig.response?.closed) await once(rig.response as ServerResponse, "close");
    },

    async "an abort in mid-stream is cancelled, not an error"(rig) {
      rig.sendEvents(opening, { staysOpen: true });
      const controller = new AbortController();
      const stream = () => call(rig.watched(), { ...prompt, signal: controller.signal });
      await rig.traced(() => read(stream(), () => controller.abort()).catch(() => {}));
      assert.equal(rig.onlyStep().status, "cancelled");
    },

    async "a connection that breaks in mid-stream reaches the caller unchanged, and is recorded"(rig) {
      rig.sendEvents(opening, { staysOpen: true });
      const cut = () => rig.response?.destroy();
      const bare = await errorOf(read(call(rig.bare(), prompt), cut));
      const error = await errorOf(rig.traced(() => read(call(rig.watched(), prompt), cut)));
      assert.deepEqual([error.constructor, error.message], [bare.constructor, bare.message]);
      assert.equal(rig.onlyStep().status, "error");
    },

    async "odd chunks pass through, and spoil nothing"(rig) {
      rig.sendEvents([...opening, ...oddEvents, ...events.slice(1)]);
      const bare = await read(call(rig.bare(), prompt));
      assert.deepEqual(await rig.traced(() => read(call(rig.watched({ captureContent: true }), prompt))), bare);
      rig.checkCall();
    },

    async "a stream that is never read does not keep its trace from a flush"(rig) {
      rig.sendEvents(opening, { staysOpen: true });
      await rig.traced(() => call(rig.watched(), prompt));
      await rig.tracer.flush();
      assert.equal(rig.traces.at(-1)?.status, "ok");
      assert.ok(rig.traces.length === 1 && rig.traces[0]?.steps.every(({ status }) => status === "cancelled"));
    },

    async "an error is reported at once, though a stream is still open"(rig) {
      rig.sendEvents(opening, { staysOpen: true });
      await errorOf(rig.traced(() => call(rig.watched(), prompt).then(() => Promise.reject(new Error("Gave up.")))));
      assert.deepEqual(
        rig.traces.map(({ status }) => status),
        ["error"],
      );
    },
  };
}
