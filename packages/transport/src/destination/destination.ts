/** The wire formats that traces can be delivered in. */
export const PROTOCOLS = ["tracenote", "otlp", "infinium"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** Where traces go. Each setting that is left out is read from the environment. */
export interface DestinationOptions {
  /** The base address, to which the protocol's own path is added. Default: `TRACENOTE_ENDPOINT`. */
  endpoint?: string | undefined;
  /** Default: `TRACENOTE_PROTOCOL`, else `tracenote`. */
  protocol?: Protocol | undefined;
  /** Default: `TRACENOTE_AGENT_ID`. */
  agentId?: string | undefined;
  /** Default: `TRACENOTE_AGENT_SECRET`. */
  agentSecret?: string | undefined;
}

/** The part of a destination that holds no credential. It names a queue, and is stored with it. */
export interface Address {
  protocol: Protocol;
  /** The address as configured, without a password or query: safe to show. */
  endpoint: string;
  /** Where requests go, without a password or query. */
  url: string;
  agentId?: string | undefined;
}

export interface Destination extends Address {
  /** With its `?`, or empty. Like `headers` it may hold credentials, so neither is ever stored. */
  query: string;
  headers: Record<string, string>;
  gzip: boolean;
  timeoutMs: number;
  /** OTLP only. Default: JSON. */
  protobuf?: boolean;
  /** OTLP only: the attributes that say which service this is. */
  resource?: Record<string, string>;
  tls?: TlsFiles;
}

/** Paths of PEM files. */
export interface TlsFiles {
  ca?: string | undefined;
  cert?: string | undefined;
  key?: string | undefined;
}
