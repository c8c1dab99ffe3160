// Where each tracer is installed, outside the checkout, beside one version of the OpenAI SDK.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkout, installOutside } from "../../scripts/install-outside.mjs";

const PEERS = {
  "@arizeai/openinference-instrumentation-openai": "4.4.6",
  "@langfuse/openai": "5.11.1",
  "@langfuse/otel": "5.11.1",
  "@langfuse/tracing": "5.11.1",
  "@opentelemetry/api": "1.9.1",
  "@opentelemetry/exporter-trace-otlp-http": "0.223.2",
  "@opentelemetry/sdk-trace-node": "2.12.1",
  "@traceloop/instrumentation-openai": "0.27.0",
  braintrust: "3.35.0",
  langsmith: "0.14.0",
};
// It needs a newer OpenTelemetry API than the others allow.
const OTEL = {
  "@opentelemetry/api": "1.10.0",
  "@opentelemetry/context-async-hooks": "3.1.2",
  "@opentelemetry/exporter-trace-otlp-http": "0.302.0",
  "@opentelemetry/instrumentation-openai": "0.22.0",
  "@opentelemetry/sdk-trace": "3.1.2",
};

function install(name, description) {
  const folder = mkdtempSync(join(tmpdir(), "sdk-bench-"));
  try {
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(description));
    return installOutside(join(folder, `${name}.json`));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The folder to run each tracer from, by name. */
export function installTracers(openai) {
  const peers = install("sdk-peers", { dependencies: { ...PEERS, openai } });
  return {
    bare: peers,
    tracenote: install("sdk-bench", { dependencies: { openai }, packed: ["@tracenote/instrumentation"] }),
    langsmith: peers,
    langfuse: peers,
    braintrust: peers,
    openinference: peers,
    traceloop: peers,
    // It records nothing on openai 7.
    ...(openai.startsWith("6.") && { otel: install("sdk-peer-otel", { dependencies: { ...OTEL, openai } }) }),
  };
}

export function installNode24() {
  return join(installOutside(join(checkout, "e2e/installs/node24.json")), "node_modules/node/bin/node");
}
