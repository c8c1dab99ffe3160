import { defaultRedactor } from "@tracenote/redact";
import type { Env } from "@tracenote/state";
import type { Destination } from "./destination.js";
import { DestinationError } from "./destination-error.js";

type OtelSettings = Pick<Destination, "headers" | "gzip" | "timeoutMs" | "protobuf" | "resource" | "tls">;

/** What the standard `OTEL_*` variables say about how to send. The variable for traces outranks the general one. */
export function otelSettings(env: Env): OtelSettings {
  const read = (name: string) =>
    env[`OTEL_EXPORTER_OTLP_TRACES_${name}`]?.trim() || env[`OTEL_EXPORTER_OTLP_${name}`]?.trim() || undefined;

  const encoding = read("PROTOCOL") ?? "http/json";
  if (encoding !== "http/json" && encoding !== "http/protobuf") {
    throw new DestinationError(
      `OTEL_EXPORTER_OTLP_PROTOCOL is ${JSON.stringify(encoding)}; use "http/json" or "http/protobuf", with the collector's HTTP port.`,
    );
  }
  const headers = [...pairs(env.OTEL_EXPORTER_OTLP_HEADERS), ...pairs(env.OTEL_EXPORTER_OTLP_TRACES_HEADERS)];
  const resource = pairs(env.OTEL_RESOURCE_ATTRIBUTES);
  if (env.OTEL_SERVICE_NAME) resource.push(["service.name", env.OTEL_SERVICE_NAME]);
  const timeoutMs = Number(read("TIMEOUT"));
  const tls = { ca: read("CERTIFICATE"), cert: read("CLIENT_CERTIFICATE"), key: read("CLIENT_KEY") };

  return {
    headers: Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value])),
    gzip: read("COMPRESSION") !== "none",
    timeoutMs: timeoutMs > 0 ? timeoutMs : 10_000,
    protobuf: encoding === "http/protobuf",
    resource: Object.fromEntries(
      resource.map(([name, value]) => [name, defaultRedactor.previewNamed(name, value, 500)]),
    ),
    ...((tls.ca || tls.cert) && { tls }),
  };
}

/** `a=1,b=two%20words`. A value may itself hold `=`, as base64 does. */
function pairs(list = ""): [string, string][] {
  return list.split(",").flatMap((pair): [string, string][] => {
    const at = pair.indexOf("=");
    return at > 0 ? [[decode(pair.slice(0, at).trim()), decode(pair.slice(at + 1).trim())]] : [];
  });
}

/** Undoes percent-encoding; text with a stray `%` is taken as it stands. */
export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
