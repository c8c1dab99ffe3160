// The spans are written out here from the GenAI conventions, and encoded by OpenTelemetry's own encoder.
import { SpanKind, SpanStatusCode } from "@opentelemetry/api";
import { JsonTraceSerializer, ProtobufTraceSerializer } from "@opentelemetry/otlp-transformer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { enqueueTraces, flushOutbox, resolveDestination } from "../src/index.js";
import { decodeReply } from "../src/protocols/otlp/protobuf.js";
import { aCall, aTrace, newHome, startSink } from "./sink.js";

const llm = {
  provider: "xai",
  model: "grok-4",
  temperature: 0.5,
  time_to_first_chunk_ms: 125,
  prompt_tokens: 300,
  completion_tokens: 50,
  cached_tokens: 0,
  reasoning_tokens: 40,
};
const error = { error_type: "TypeError", message: "Café closed", stack_trace: "at cart.js:1", recoverable: true };
const tool = {
  action: "tool_use",
  description: "Test",
  llm: undefined,
  tool: { name: "bash", files: [], exit_code: -1 },
};
const trace = aTrace("a", { steps: [aCall("1", { llm }), aCall("2", { ...tool, status: "error", error })] });

const SECOND = Date.UTC(2026, 0, 2, 3, 4, 5) / 1000;
const stepTimes = { startTime: [SECOND, 100e6], endTime: [SECOND, 350.5e6] };
const spans = [
  {
    name: "invoke_agent Classifier",
    startTime: [SECOND, 6e6],
    endTime: [SECOND + 1, 506e6],
    attributes: {
      "gen_ai.operation.name": "invoke_agent",
      "gen_ai.agent.name": "Classifier",
      "tracenote.trace.id": "a",
      "tracenote.status": "ok",
      "tracenote.environment.framework": "node",
    },
  },
  {
    name: "chat grok-4",
    kind: SpanKind.CLIENT,
    ...stepTimes,
    attributes: {
      "gen_ai.operation.name": "chat",
      "gen_ai.provider.name": "x_ai",
      "gen_ai.request.model": "grok-4",
      "gen_ai.request.temperature": 0.5,
      "gen_ai.response.time_to_first_chunk": 0.125,
      "gen_ai.usage.input_tokens": 300,
      "gen_ai.usage.output_tokens": 50,
      "gen_ai.usage.cache_read.input_tokens": 0,
      "gen_ai.usage.reasoning.output_tokens": 40,
      "tracenote.action": "llm_call",
      "tracenote.status": "ok",
    },
  },
  {
    name: "execute_tool bash",
    ...stepTimes,
    status: { code: SpanStatusCode.ERROR, message: "Café closed" },
    attributes: {
      "gen_ai.operation.name": "execute_tool",
      "gen_ai.tool.name": "bash",
      "gen_ai.tool.call.id": "2",
      "process.exit.code": -1,
      "tracenote.description": "Test",
      "tracenote.action": "tool_use",
      "tracenote.status": "error",
      "error.type": "TypeError",
    },
    events: [
      {
        name: "exception",
        time: stepTimes.endTime,
        attributes: {
          "exception.type": "TypeError",
          "exception.message": "Café closed",
          "exception.stacktrace": "at cart.js:1",
        },
      },
    ],
  },
];

async function send(env, answer) {
  const sink = await startSink(answer);
  const home = newHome();
  const destination = resolveDestination(
    {},
    { OTEL_EXPORTER_OTLP_ENDPOINT: sink.endpoint, OTEL_SERVICE_NAME: "shop", ...env },
  );
  enqueueTraces(home, destination, [trace]);
  const report = await flushOutbox(home, { destination, deadlineMs: 30_000 });
  return { ...sink.requests[0], report };
}

/** Ids are ours to choose, so they are taken from what was sent. */
function reference(serializer, { json }) {
  const ids = json.resourceSpans[0].scopeSpans[0].spans;
  const resource = { attributes: { "service.name": "shop" } };
  const shared = {
    resource,
    instrumentationScope: { name: "tracenote" },
    kind: SpanKind.INTERNAL,
    links: [],
    events: [],
  };
  const complete = (span, index) => ({
    ...shared,
    status: { code: SpanStatusCode.UNSET },
    spanContext: () => ({ traceId: ids[0].traceId, spanId: ids[index].spanId }),
    parentSpanContext: index > 0 ? { spanId: ids[0].spanId } : undefined,
    ...span,
  });
  return Buffer.from(serializer.serializeRequest(spans.map(complete)));
}

// Which fields hold messages, by their numbers in opentelemetry-proto. All else is compared as bytes.
const REQUEST = { 1: { 1: {}, 2: { 1: {}, 2: { 11: {}, 15: {} } } } };
const SPAN_FLAGS = 16;

/** A message's fields by number, without those that are zero. */
function decode(bytes, nested) {
  const fields = {};
  let at = 0;
  const varint = () => (bytes[at] < 128 ? bytes[at++] : bytes[at++] - 128 + 128 * varint());
  while (at < bytes.length) {
    const tag = varint();
    const length = { 0: () => 0, 1: () => 8, 2: varint, 5: () => 4 }[tag & 7]();
    const body = bytes.subarray(at, at + length);
    at += length;
    const id = tag >> 3;
    const value = (tag & 7) === 0 ? varint() : nested[id] ? decode(body, nested[id]) : body.toString("hex");
    if (value && id !== SPAN_FLAGS) fields[id] = [...(fields[id] ?? []), value];
  }
  return fields;
}

test("JSON agrees with the reference encoder, but for optional fields", async () => {
  const request = await send({ OTEL_EXPORTER_OTLP_HEADERS: "X-Team=a%20b,authorization=Basic dXM=" });
  const isOptional = (key) => /^(?:dropped\w+Count|links|flags)$/.test(key);
  const expected = JSON.parse(reference(JsonTraceSerializer, request), (key, value) =>
    isOptional(key) ? undefined : value,
  );
  expect(request.json).toEqual(expected);
  expect(request.body.toString().match(/"traceId":"[0-9a-f]{32}","spanId":"[0-9a-f]{16}"/g)).toHaveLength(3);
  expect(request).toMatchObject({
    url: "/v1/traces",
    headers: { "x-team": "a b", authorization: "Basic dXM=", "content-encoding": "gzip" },
  });
});

test("protobuf agrees with the reference encoder, but for optional fields", async () => {
  const request = await send({ OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf", OTEL_EXPORTER_OTLP_COMPRESSION: "none" });
  expect(decode(request.body, REQUEST)).toEqual(decode(reference(ProtobufTraceSerializer, await send()), REQUEST));
  expect(request.headers["content-type"]).toBe("application/x-protobuf");
  expect(request.headers["content-encoding"]).toBeUndefined();
});

test("a partial success in protobuf is read as the reference reads it, and no reply can throw", async () => {
  const body = Buffer.from([0x0a, 7, 0x08, 1, 0x12, 3, ...Buffer.from("old")]);
  expect(decodeReply(body)).toEqual(ProtobufTraceSerializer.deserializeResponse(body));
  const { report } = await send({ OTEL_EXPORTER_OTLP_PROTOCOL: "http/protobuf" }, () => ({ body }));
  expect(report).toMatchObject({ dropped: 1, dropReason: expect.stringContaining("old") });
  fc.assert(
    fc.property(
      fc.uint8Array({ maxLength: 200, size: "max" }),
      (bytes) => "partialSuccess" in decodeReply(Buffer.from(bytes)),
    ),
    { seed: 4, numRuns: 500 },
  );
});
