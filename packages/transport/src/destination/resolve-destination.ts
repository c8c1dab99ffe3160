import type { Env } from "@tracenote/state";
import { type Destination, type DestinationOptions, PROTOCOLS, type Protocol } from "./destination.js";
import { DestinationError } from "./destination-error.js";
import { decode, otelSettings } from "./otel-settings.js";

const DEFAULT_ENDPOINT: Partial<Record<Protocol, string>> = {
  otlp: "http://localhost:4318",
  infinium: "https://platform.i42m.ai/api/v1",
};

/**
 * Where traces go, or `undefined` if they stay on this machine. Options outrank `TRACENOTE_*`, which outranks `OTEL_*`.
 * @throws {@link DestinationError} if a setting is unusable.
 */
export function resolveDestination(options: DestinationOptions = {}, env: Env = process.env): Destination | undefined {
  const setting = (key: keyof DestinationOptions, variable: string) => text(options[key], key) ?? text(env[variable]);
  const own = setting("endpoint", "TRACENOTE_ENDPOINT");
  const otelUrl = text(env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT);
  const otel = otelUrl ?? text(env.OTEL_EXPORTER_OTLP_ENDPOINT);
  const protocol = parseProtocol(setting("protocol", "TRACENOTE_PROTOCOL") ?? (!own && otel ? "otlp" : "tracenote"));
  const endpoint = own ?? (protocol === "otlp" ? otel : undefined) ?? DEFAULT_ENDPOINT[protocol];
  if (!endpoint) return undefined;

  const agentId = setting("agentId", "TRACENOTE_AGENT_ID");
  const agentSecret = setting("agentSecret", "TRACENOTE_AGENT_SECRET");
  if (protocol === "infinium" && !(agentId && agentSecret)) {
    throw new DestinationError('The "infinium" protocol needs TRACENOTE_AGENT_ID and TRACENOTE_AGENT_SECRET.');
  }

  const url = parseEndpoint(endpoint);
  const base = url.origin + url.pathname.replace(/\/+$/, "");
  const path = tracesPath(protocol, agentId);
  // The variable for traces alone names the whole address; all others name a base.
  const isWhole = protocol === "otlp" && !own && otelUrl;
  const settings = protocol === "otlp" ? otelSettings(env) : { gzip: protocol === "tracenote", timeoutMs: 30_000 };
  const headers: Record<string, string> = { ...("headers" in settings && settings.headers) };
  if (url.username || url.password) {
    headers.authorization = `Basic ${Buffer.from(`${decode(url.username)}:${decode(url.password)}`).toString("base64")}`;
  }
  if (agentId) headers["x-agent-id"] = agentId;
  if (agentSecret) headers["x-agent-key"] = agentSecret;
  checkHeaders(headers);

  const target = isWhole ? url.origin + url.pathname : base.endsWith(path) ? base : base + path;
  return { ...settings, protocol, endpoint: base, url: target, agentId, query: url.search, headers };
}

function tracesPath(protocol: Protocol, agentId = ""): string {
  if (protocol === "infinium") return `/agents/${encodeURIComponent(agentId)}/trace`;
  return protocol === "otlp" ? "/v1/traces" : "/api/v1/traces";
}

function text(value: unknown, name?: string): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value !== "string") throw new DestinationError(`"${name}" must be a string, not ${typeof value}.`);
  return value.trim() || undefined;
}

function parseProtocol(name: string): Protocol {
  const protocol = PROTOCOLS.find((known) => known === name.toLowerCase());
  if (protocol) return protocol;
  throw new DestinationError(`The protocol is ${JSON.stringify(name)}; use "tracenote", "otlp" or "infinium".`);
}

// Neither of these errors repeats the value, which may be a credential.
function parseEndpoint(endpoint: string): URL {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new DestinationError("The endpoint is not an address that starts with http:// or https://.");
}

function checkHeaders(headers: Record<string, string>): void {
  for (const [name, value] of Object.entries(headers)) {
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) {
      throw new DestinationError("OTEL_EXPORTER_OTLP_HEADERS has an invalid name; write it as name=value,name=value.");
    }
    if (/[^\t -~]/.test(value)) {
      throw new DestinationError(`The value for the ${name} header has a line break or a character outside ASCII.`);
    }
  }
}
