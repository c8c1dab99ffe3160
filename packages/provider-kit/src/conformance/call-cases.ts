import assert from "node:assert/strict";
import { type Cases, errorOf, visible } from "./rig.js";

const prompt = { text: "What is the capital of France?" };
const SECRET = `ghp_${"a1B2".repeat(9)}`;

export const callCases: Cases = {
  async "it recognises its own client, and nothing else"(rig) {
    assert.equal(rig.subject.provider.recognizes(rig.bare()), true);
    assert.equal(rig.subject.provider.recognizes({}), false);
  },

  async "a call is one step with the right tokens, and no content"(rig) {
    await rig.traced(() => rig.subject.call(rig.watched(), prompt));
    rig.checkCall();
    assert.doesNotMatch(JSON.stringify(rig.traces), /capital of France/);
    assert.equal(rig.onlyStep().output_preview, undefined);
  },

  async "the request and the result are the same as without it"(rig) {
    const bare = await rig.subject.call(rig.bare(), prompt);
    const watched = await rig.traced(() => rig.subject.call(rig.watched(), prompt));
    assert.deepEqual(visible(watched), visible(bare));
    assert.equal(Object.getPrototypeOf(watched), Object.getPrototypeOf(bare));
    assert.deepEqual(rig.requests[1], rig.requests[0]);
  },

  async "watching returns the client, and twice is harmless"(rig) {
    const client = rig.bare();
    assert.equal(rig.watched({}, rig.watched({}, client)), client);
    await rig.traced(() => rig.subject.call(client, prompt));
    rig.checkCall();
  },

  async "other clients, and calls outside a trace, are not recorded"(rig) {
    await rig.subject.call(rig.watched(), prompt);
    await rig.traced(() => rig.subject.call(rig.bare(), prompt));
    assert.deepEqual(
      rig.traces.map(({ steps }) => steps),
      [[]],
    );
  },

  async "captured content is redacted and bounded"(rig) {
    const text = `Use ${SECRET}. ${"And go on. ".repeat(200)}`;
    await rig.traced(() => rig.subject.call(rig.watched({ captureContent: true }), { text }));
    const { input_preview = "", output_preview } = rig.checkCall();
    assert.match(input_preview, /^user: Use \[REDACTED\]\. And go on\..*…$/);
    assert.equal(input_preview.length, "user: ".length + 500);
    assert.equal(output_preview, rig.subject.expected.text);
  },

  async "an HTTP error reaches the caller unchanged, and is recorded"(rig) {
    rig.sendJson({ error: { message: "No such model." } }, 400);
    const bare = await errorOf(rig.subject.call(rig.bare(), prompt));
    const error = await errorOf(rig.traced(() => rig.subject.call(rig.watched(), prompt)));
    assert.deepEqual([error.constructor, error.message], [bare.constructor, bare.message]);
    const step = rig.onlyStep();
    assert.equal(step.status, "error");
    assert.ok(step.error?.error_type && step.error.message, "the error's type and message should be recorded");
    assert.equal(step.llm?.prompt_tokens, undefined);
  },

  async "an aborted call is cancelled, not an error"(rig) {
    const controller = new AbortController();
    rig.respond(() => controller.abort());
    await errorOf(rig.traced(() => rig.subject.call(rig.watched(), { ...prompt, signal: controller.signal })));
    assert.deepEqual([rig.onlyStep().status, rig.onlyStep().error], ["cancelled", undefined]);
  },

  async "counts that are no numbers are left out"(rig) {
    const spoil = (_key: string, value: unknown) => (typeof value === "number" && value > 1 ? "many" : value);
    rig.sendJson(JSON.parse(JSON.stringify(rig.subject.reply, spoil)));
    await rig.traced(() => rig.subject.call(rig.watched(), prompt));
    assert.equal(rig.onlyStep().status, "ok");
    assert.equal(rig.traces[0]?.llm_usage?.total_tokens, undefined);
  },
};
