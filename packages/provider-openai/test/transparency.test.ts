// Every way of using the SDK gives its caller the same as without Tracenote, and records each request once.
import { once } from "node:events";
import { collect, Rig } from "@tracenote/provider-kit/conformance";
import * as OpenAI6 from "openai";
import * as OpenAI7 from "openai-7";
import { describe, expect, test } from "vitest";
import { openaiProvider } from "../src/index.js";
import { askForUsage } from "../src/stream-usage.js";
import { chatChunk, chatReply, DONE, data, responseEvents, responseReply, textChunks, usageChunk } from "./replies.js";

const ask = { model: "gpt-5", messages: [{ role: "user", content: "Where?" }] };
const plainStream = { ...ask, stream: true };
const stream = { ...plainStream, stream_options: { include_usage: true } };
const question = { model: "gpt-5", input: "Where?" };
const format = { type: "json_schema", json_schema: { name: "city", strict: true, schema: { type: "object" } } };
const toolCall = { index: 0, id: "call_1", type: "function", function: { name: "look", arguments: "{}" } };
const tools = [{ type: "function", function: { name: "look", parameters: {}, function: () => "Paris" } }];

const json = (body, status) => (rig) => rig.sendJson(body, status);
const events = (list, options) => (rig) => rig.sendEvents(list, options);
const usageIfAsked = (request) => [
  ...textChunks,
  ...(request.includes('"include_usage":true') ? [usageChunk] : []),
  DONE,
];
const whole = json(chatReply());
const streamed = events(usageIfAsked);
const heldOpen = events(textChunks.slice(0, 1), { staysOpen: true });
const create = (client, body = ask, options = undefined) => client.chat.completions.create(body, options);

/** Each row: what the server does, what the caller does, something that the caller must see, and the steps. */
const ROWS = {
  create: [whole, async (c) => (await create(c))._request_id, "req_1", ["ok 20"]],
  "awaiting twice": [whole, (c) => Promise.all(new Array(2).fill(create(c))), "Paris", ["ok 20"]],
  "catch and finally": [whole, (c) => create(c).finally(Boolean).catch(String), "Paris", ["ok 20"]],
  withResponse: [whole, (c) => create(c).withResponse(), "req_1", ["ok 20"]],
  "withResponse on a stream": [
    streamed,
    async (c) => collect((await create(c, stream).withResponse()).data),
    "Paris",
    ["ok 20"],
  ],
  "asResponse, read as JSON": [whole, async (c) => (await create(c).asResponse()).json(), "Paris", ["ok 20"]],
  "asResponse, read as text": [whole, async (c) => (await create(c).asResponse()).text(), "Paris", ["ok"]],
  "asResponse on a stream": [streamed, async (c) => (await create(c, stream).asResponse()).text(), "[DONE]", ["ok"]],
  tee: [streamed, async (c) => Promise.all((await create(c, stream)).tee().map(collect)), "Paris", ["ok 20"]],
  toReadableStream: [
    streamed,
    async (c) => new Response((await create(c, stream)).toReadableStream()).text(),
    "Paris",
    ["ok 20"],
  ],
  "reading a stream twice": [
    streamed,
    async (c) => {
      const chunks = await create(c, stream);
      return [await collect(chunks), await collect(chunks)];
    },
    "consumed stream",
    ["ok 20"],
  ],
  "controller.abort": [
    heldOpen,
    async (c) => {
      const chunks = await create(c, stream);
      for await (const _chunk of chunks) chunks.controller.abort();
      return "ended quietly";
    },
    "ended quietly",
    ["cancelled"],
  ],
  "an error event in mid-stream": [
    events([textChunks[0], data({ error: { message: "Overloaded." } })]),
    (c) => collect(create(c, stream)),
    "APIError: Overloaded.",
    ["error"],
  ],
  "HTTP 400": [json({ error: { message: "No." } }, 400), (c) => create(c), "BadRequestError", ["error"]],
  "HTTP 400 by asResponse": [
    json({ error: { message: "No." } }, 400),
    (c) => create(c).asResponse(),
    "BadRequestError",
    ["error"],
  ],
  "the stream helper, iterated without await": [
    streamed,
    (c) => collect(c.chat.completions.stream(stream)),
    "Paris",
    ["ok 20"],
  ],
  "the stream helper, with listeners": [
    streamed,
    async (c) => {
      const pieces = [];
      const helper = c.chat.completions.stream(stream).on("content", (piece) => pieces.push(piece));
      return [await helper.finalChatCompletion(), pieces];
    },
    '["It is ","Paris."]',
    ["ok 20"],
  ],
  parse: [
    json(chatReply({ content: '{"city":"Paris"}' })),
    (c) => c.chat.completions.parse({ ...ask, response_format: format }).withResponse(),
    '"parsed":{"city":"Paris"}',
    ["ok 20"],
  ],
  "parse, of a reply that was cut short": [
    json(chatReply({ content: "{" }, "length")),
    (c) => c.chat.completions.parse({ ...ask, response_format: format }),
    "LengthFinishReasonError",
    ["ok 20"],
  ],
  runTools: [
    json((request) => (request.includes("call_1") ? chatReply() : chatReply({ tool_calls: [toolCall] }, "tool_calls"))),
    (c) => c.chat.completions.runTools({ ...ask, tools }).finalContent(),
    "It is Paris.",
    ["ok 20", "ok 20"],
  ],
  "runTools, streamed": [
    events((request) =>
      request.includes("call_1")
        ? usageIfAsked(request)
        : [chatChunk({ role: "assistant", tool_calls: [toolCall] }, "tool_calls"), usageChunk, DONE],
    ),
    (c) => c.chat.completions.runTools({ ...stream, tools }).finalContent(),
    "It is Paris.",
    ["ok 20", "ok 20"],
  ],
  "responses.create": [
    json(responseReply()),
    async (c) => (await c.responses.create(question)).output_text,
    "Paris",
    ["ok 20"],
  ],
  "responses.parse": [json(responseReply()), (c) => c.responses.parse(question), "Paris", ["ok 20"]],
  "responses.stream": [events(responseEvents), (c) => c.responses.stream(question).finalResponse(), "Paris", ["ok 20"]],
  embeddings: [
    json({
      data: [{ embedding: Buffer.from(Float32Array.of(0.5).buffer).toString("base64") }],
      usage: { prompt_tokens: 3 },
    }),
    (c) => c.embeddings.create({ model: "text-embedding-3-small", input: "Paris" }),
    "[0.5]",
    ["ok 3"],
  ],
  "a stream of text completions": [
    events([data({ choices: [{ index: 0, text: "Paris" }] }), usageChunk, DONE]),
    (c) => collect(c.completions.create({ model: "davinci", prompt: "Where?", stream: true })),
    "Paris",
    ["ok 20"],
  ],
  withOptions: [whole, (c) => create(c.withOptions({ timeout: 99_000 }).withOptions({})), "Paris", ["ok 20"]],
  "methods that use private fields": [
    whole,
    async (c) => [c.buildURL("/files", null), await c.post("/chat/completions", { body: ask })],
    "Paris",
    [],
  ],
};

describe.each([
  ["6", OpenAI6],
  ["7", OpenAI7],
])("openai %s", (_version, { OpenAI, AzureOpenAI }) => {
  const settings = { apiKey: "dummy", maxRetries: 0 };
  const withRig = (check, createClient = (baseURL) => new OpenAI({ ...settings, baseURL })) =>
    new Rig({ provider: openaiProvider, createClient, reply: chatReply() }).run(check);

  test.each(Object.keys(ROWS))("%s", (name) =>
    withRig(async (rig) => {
      const [serve, use, sign, expected] = ROWS[name];
      serve(rig);
      const { seen, steps } = await rig.compare(use, { captureContent: true });
      expect(JSON.stringify(seen)).toContain(sign);
      expect(steps).toEqual(expected);
    }),
  );

  test("a request that the SDK retries is one call", () =>
    withRig(async (rig) => {
      rig.respond((response) => {
        response.writeHead(503, { "retry-after-ms": "1" }).end();
        whole(rig);
      });
      await rig.traced(() => create(rig.watched(), ask, { maxRetries: 1 }));
      expect([rig.requests.length, rig.onlyStep().status]).toEqual([2, "ok"]);
    }));

  test("a traced function that returns the SDK's promise or helper leaves it whole", () =>
    withRig(async (rig) => {
      const client = rig.watched();
      const trace = (fn) => rig.tracer.trace("Ask", fn, { autoSend: false, onTrace: (done) => rig.traces.push(done) });
      expect((await trace(() => create(client))().withResponse()).request_id).toBe("req_1");
      streamed(rig);
      expect(await trace(() => client.chat.completions.stream(stream))().finalContent()).toBe("It is Paris.");
      expect(rig.traces.map(({ llm_usage }) => llm_usage.total_tokens)).toEqual([29, 29]);
    }));

  test("leaving the stream helper early closes the connection", () =>
    withRig(async (rig) => {
      heldOpen(rig);
      await rig.traced(async () => {
        for await (const _chunk of rig.watched().chat.completions.stream(stream)) break;
      });
      if (!rig.response.closed) await once(rig.response, "close");
      await expect.poll(() => rig.traces.length, { timeout: 60_000 }).toBe(1);
      expect(rig.onlyStep().status).toBe("cancelled");
    }));

  test("Azure is recorded as openai, under its deployment until a reply names the model", () =>
    withRig(
      async (rig) => {
        rig.sendJson({ error: { message: "No." } }, 400);
        await rig.traced(() => create(rig.watched(), { messages: ask.messages }).catch(String));
        expect(rig.requests[0].url).toContain("/deployments/prod/");
        expect(rig.onlyStep().llm).toMatchObject({ provider: "openai", model: "prod" });
      },
      (endpoint) => new AzureOpenAI({ ...settings, endpoint, apiVersion: "2025-01-01", deployment: "prod" }),
    ));

  test("with streamUsage a plain stream has tokens, and the caller sees neither the request nor the chunk", () =>
    withRig(async (rig) => {
      streamed(rig);
      const bare = await collect(create(rig.bare(), plainStream));
      const client = rig.watched({ streamUsage: true });
      expect(await rig.traced(() => collect(create(client, Object.freeze(plainStream))))).toEqual(bare);
      expect(rig.onlyStep().llm.prompt_tokens).toBe(20);
      const raw = await rig.traced(() => create(client, plainStream).asResponse());
      expect(await raw.text()).not.toContain("usage");
    }));
});

test.each([
  ["https://api.openai.com/v1", undefined, true],
  ["https://eu.api.openai.com/v1", undefined, true],
  ["https://api.x.ai/v1", undefined, true],
  ["https://api.openai.com/v1", false, false],
  ["https://api.openai.com.example/v1", undefined, false],
  ["https://gateway.example/api.openai.com", undefined, false],
  ["https://gateway.example/v1", true, true],
])("at %s with streamUsage %s, asking for usage is %s", (baseURL, streamUsage, asks) => {
  const change = (body) => askForUsage([body], { _client: { baseURL } }, { streamUsage });
  expect(change(plainStream)?.args).toEqual(asks ? [stream] : undefined);
  expect(change({ ...plainStream, stream_options: { include_usage: false } })).toBeUndefined();
});
