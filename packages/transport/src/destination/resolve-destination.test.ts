import { expect, test } from "vitest";
import { DestinationError } from "./destination-error.js";
import { resolveDestination } from "./resolve-destination.js";

const OTEL = "OTEL_EXPORTER_OTLP";

test.each([
  [{}, {}, undefined],
  [{}, { TRACENOTE_ENDPOINT: " " }, undefined],
  [{}, { TRACENOTE_ENDPOINT: "https://a.invalid/\r" }, "https://a.invalid/api/v1/traces"],
  [
    { endpoint: "https://b.invalid/x" },
    { TRACENOTE_ENDPOINT: "https://a.invalid" },
    "https://b.invalid/x/api/v1/traces",
  ],
  [{ endpoint: "https://a.invalid/v1/traces", protocol: "otlp" }, {}, "https://a.invalid/v1/traces"],
  [{}, { [`${OTEL}_ENDPOINT`]: "https://a.invalid/otlp" }, "https://a.invalid/otlp/v1/traces"],
  [
    {},
    { [`${OTEL}_ENDPOINT`]: "https://a.invalid", [`${OTEL}_TRACES_ENDPOINT`]: "https://b.invalid/in" },
    "https://b.invalid/in",
  ],
  [{}, { [`${OTEL}_ENDPOINT`]: "https://a.invalid", TRACENOTE_PROTOCOL: "tracenote" }, undefined],
])("%o with %o names %s", (options, env, url) => {
  expect(resolveDestination(options, env)?.url).toBe(url);
});

test.each([
  [{ endpoint: "a.invalid:4318/hunter2" }, {}, "http:// or https://"],
  [{ endpoint: 4318 }, {}, '"endpoint" must be a string'],
  [{ protocol: "grpc" }, {}, 'use "tracenote", "otlp" or "infinium"'],
  [{ protocol: "infinium" }, {}, "TRACENOTE_AGENT_ID"],
  [{ endpoint: "https://a.invalid", agentSecret: "hunter2\nx: y" }, {}, "line break"],
  [{}, { [`${OTEL}_ENDPOINT`]: "https://a.invalid", [`${OTEL}_PROTOCOL`]: "grpc" }, "HTTP port"],
])("%o with %o is refused, with the cause and no credential", (options, env, cause) => {
  const resolve = () => resolveDestination(options, env);
  expect(resolve).toThrow(DestinationError);
  expect(resolve).toThrow(cause);
  expect(resolve).not.toThrow("hunter2");
});
