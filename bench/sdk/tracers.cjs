// Each tracer at its default settings, but pointed at the sink. `packages` is what a service has to import for it.
// `start` is given those packages' exports, and gives `{ watch, trace, flush }`.
const OTEL_SDK = ["@opentelemetry/api", "@opentelemetry/sdk-trace-node", "@opentelemetry/exporter-trace-otlp-http"];

/** These packages have no function wrapper, so a span is written by hand, with the same content as the others keep. */
function onOtel(api, provider) {
  const tracer = provider.getTracer("bench");
  const inSpan = (fn, input) => async (span) => {
    try {
      span.setAttribute("input.value", input);
      const output = await fn(input);
      span.setAttribute("output.value", output);
      return output;
    } catch (error) {
      span.setStatus({ code: api.SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
    }
  };
  return {
    watch: (client) => client,
    trace: (name, fn) => (input) => tracer.startActiveSpan(name, inSpan(fn, input)),
    flush: () => provider.forceFlush(),
  };
}

function onNodeProvider([api, sdk, { OTLPTraceExporter }, { OpenAIInstrumentation }], endpoint) {
  const exporter = new OTLPTraceExporter({ url: `${endpoint}/v1/traces` });
  const provider = new sdk.NodeTracerProvider({ spanProcessors: [new sdk.BatchSpanProcessor(exporter)] });
  provider.register();
  const instrumentation = new OpenAIInstrumentation();
  // Without its module hook, which would patch the SDK a second time, and which passes over openai 7 in one of them.
  instrumentation.disable();
  instrumentation.setTracerProvider(provider);
  return { ...onOtel(api, provider), instrument: (OpenAI) => instrumentation.manuallyInstrument(OpenAI) };
}

module.exports = {
  bare: { packages: [], start: () => ({ watch: (client) => client, trace: (_name, fn) => fn, flush() {} }) },

  tracenote: {
    packages: ["@tracenote/instrumentation"],
    start([{ Tracenote }], endpoint) {
      const tracer = new Tracenote({ endpoint, agentId: "bench", agentSecret: "dummy" });
      return {
        watch: (client) => tracer.watch(client, { captureContent: true }),
        trace: (name, fn) => tracer.trace(name, fn),
        flush: () => tracer.flush({ deadlineMs: 60_000 }),
      };
    },
  },

  langsmith: {
    packages: ["langsmith", "langsmith/traceable", "langsmith/wrappers/openai"],
    start([{ Client }, { traceable }, { wrapOpenAI }], apiUrl) {
      const options = { client: new Client({ apiUrl, apiKey: "dummy" }), tracingEnabled: true };
      return {
        watch: (client) => wrapOpenAI(client, options),
        trace: (name, fn) => traceable(fn, { ...options, name }),
        flush: () => options.client.awaitPendingTraceBatches(),
      };
    },
  },

  langfuse: {
    packages: ["@opentelemetry/sdk-trace-node", "@langfuse/otel", "@langfuse/openai", "@langfuse/tracing"],
    start([{ NodeTracerProvider }, { LangfuseSpanProcessor }, { observeOpenAI }, { observe }], baseUrl) {
      const processor = new LangfuseSpanProcessor({ baseUrl, publicKey: "dummy", secretKey: "dummy" });
      new NodeTracerProvider({ spanProcessors: [processor] }).register();
      return {
        watch: (client) => observeOpenAI(client),
        trace: (name, fn) => observe(fn, { name }),
        flush: () => processor.forceFlush(),
      };
    },
  },

  braintrust: {
    packages: ["braintrust"],
    start([{ initLogger, wrapOpenAI, wrapTraced }], appUrl) {
      const logger = initLogger({ appUrl, apiKey: "dummy", projectName: "bench" });
      return { watch: wrapOpenAI, trace: (name, fn) => wrapTraced(fn, { name }), flush: () => logger.flush() };
    },
  },

  openinference: { packages: [...OTEL_SDK, "@arizeai/openinference-instrumentation-openai"], start: onNodeProvider },
  traceloop: { packages: [...OTEL_SDK, "@traceloop/instrumentation-openai"], start: onNodeProvider },

  otel: {
    packages: [
      "@opentelemetry/api",
      "@opentelemetry/sdk-trace",
      "@opentelemetry/exporter-trace-otlp-http",
      "@opentelemetry/context-async-hooks",
      "@opentelemetry/instrumentation-openai",
    ],
    start([api, sdk, { OTLPTraceExporter }, hooks, { OpenAIInstrumentation }], endpoint) {
      const exporter = new OTLPTraceExporter({ url: `${endpoint}/v1/traces` });
      const provider = new sdk.TracerProvider({ spanProcessors: [new sdk.BatchSpanProcessor({ exporter })] });
      api.context.setGlobalContextManager(new hooks.AsyncLocalStorageContextManager().enable());
      const instrumentation = new OpenAIInstrumentation();
      instrumentation.setTracerProvider(provider);
      instrumentation.setMeterProvider(api.metrics.getMeterProvider());
      return onOtel(api, provider);
    },
  },
};
