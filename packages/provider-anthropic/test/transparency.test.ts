// Every way of using the SDK gives its caller the same as without Tracenote, and records each request once.
import Anthropic from "@anthropic-ai/sdk";
import { collect, Rig } from "@tracenote/provider-kit/conformance";
import { describe, expect, test } from "vitest";
import { anthropicProvider } from "../src/index.js";
import { event, events, reply } from "./replies.js";

const ask = { model: "claude", max_tokens: 50, messages: [{ role: "user", content: "Where?" }] };
const stream = { ...ask, stream: true };
const toolUse = { type: "tool_use", id: "toolu_1", name: "look", input: {} };
const overloaded = event({ type: "error", error: { type: "overloaded_error", message: "Busy." } });
const tools = [{ name: "look", input_schema: { type: "object" }, parse: (input) => input, run: () => "Paris" }];

const createClient = (baseURL) => new Anthropic({ baseURL, apiKey: "dummy", maxRetries: 0 });
const withRig = (check) => new Rig({ provider: anthropicProvider, createClient, reply: reply() }).run(check);
const seen = (text, ...steps) => ({ seen: expect.toSatisfy((value) => JSON.stringify(value).includes(text)), steps });

describe.each([
  ["messages", (client) => client.messages],
  ["beta.messages", (client) => client.beta.messages],
])("%s", (_name, resourceOf) => {
  test.each([
    ["withResponse", (m) => m.create(ask).withResponse()],
    ["asResponse", async (m) => (await m.create(ask).asResponse()).json()],
    ["parse", (m) => m.parse(ask)],
  ])("%s", (_use, use) =>
    withRig(async (rig) => {
      expect(await rig.compare((client) => use(resourceOf(client)))).toEqual(seen("Paris", "ok 20"));
    }),
  );

  test.each([
    ["tee", async (m) => Promise.all((await m.create(stream)).tee().map(collect))],
    ["toReadableStream", async (m) => new Response((await m.create(stream)).toReadableStream()).text()],
    ["the stream helper, iterated without await", (m) => collect(m.stream(ask))],
    ["the stream helper's finalMessage", (m) => m.stream(ask).finalMessage()],
    ["the stream helper's withResponse", async (m) => (await m.stream(ask).withResponse()).data.finalText()],
  ])("%s, with the cache counted once", (_use, use) =>
    withRig(async (rig) => {
      rig.sendEvents(events());
      expect(await rig.compare((client) => use(resourceOf(client)))).toEqual(seen("Paris", "ok 20"));
    }),
  );

  test("an error event in mid-stream is the caller's to catch, and keeps the tokens so far", () =>
    withRig(async (rig) => {
      rig.sendEvents([events()[0], overloaded]);
      expect(await rig.compare((client) => collect(resourceOf(client).create(stream)))).toEqual(
        seen("Busy.", "error 20"),
      );
    }));
});

test("withOptions", () =>
  withRig(async (rig) => {
    const use = (client) => client.withOptions({ timeout: 99_000 }).messages.create(ask);
    expect(await rig.compare(use)).toEqual(seen("Paris", "ok 20"));
  }));

test("each request of a tool runner is a call", () =>
  withRig(async (rig) => {
    const twice = seen("It is Paris.", "ok 20", "ok 20");
    rig.sendJson((request) => (request.includes("toolu_1") ? reply() : reply(toolUse)));
    expect(await rig.compare((client) => client.beta.messages.toolRunner({ ...ask, tools }))).toEqual(twice);

    const input = { type: "input_json_delta", partial_json: "{}" };
    rig.sendEvents((request) => (request.includes("toolu_1") ? events() : events(toolUse, input)));
    expect(await rig.compare((client) => client.beta.messages.toolRunner({ ...stream, tools }))).toEqual(twice);
  }));

test("a tool runner that is returned and run later lands in its trace", () =>
  withRig(async (rig) => {
    const { runner } = await rig.traced(async () => ({
      runner: rig.watched().beta.messages.toolRunner({ ...ask, tools }),
    }));
    await runner.runUntilDone();
    expect(rig.onlyStep().llm.prompt_tokens).toBe(20);
  }));

describe("threads and tool runners, which parse replies by themselves", () => {
  const { messages, ...settings } = ask;
  const thread = (client) => client.beta.messages.thread(settings);

  test("have their tokens", () =>
    withRig(async (rig) => {
      expect(await rig.compare((client) => thread(client).send(messages))).toEqual(seen("Paris", "ok 20"));
      rig.sendEvents(events());
      expect(await rig.compare((client) => thread(client).stream(messages).finalText())).toEqual(
        seen("Paris", "ok 20"),
      );
    }));

  test.each([false, true])("leave no unhandled rejection after an HTTP error that is caught (stream: %s)", (stream) =>
    withRig(async (rig) => {
      rig.sendJson({ error: { message: "No." } }, 400);
      const run = (client) => client.beta.messages.toolRunner({ ...ask, stream, tools });
      expect(await rig.compare(run)).toEqual(seen("BadRequestError", "error"));
    }),
  );

  test("record an error event, and an abort as cancelled", () =>
    withRig(async (rig) => {
      rig.sendEvents([events()[0], overloaded], { staysOpen: true });
      expect(await rig.compare((client) => thread(client).stream(messages).done())).toEqual(seen("Busy.", "error 20"));

      rig.sendEvents(events().slice(0, 3), { staysOpen: true });
      await rig.traced(async () => {
        for await (const _event of thread(rig.watched()).stream(messages)) break;
      });
      await expect.poll(() => rig.traces.length, { timeout: 60_000 }).toBe(1);
      expect(rig.onlyStep().status).toBe("cancelled");
    }));
});
