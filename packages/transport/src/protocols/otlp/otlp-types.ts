// The part of OTLP's JSON encoding that is used here.
export type AnyValue = { stringValue: string } | { intValue: number } | { doubleValue: number };

export interface KeyValue {
  key: string;
  value: AnyValue;
}

interface SpanEvent {
  timeUnixNano: string;
  name: string;
  attributes: KeyValue[];
}

export interface Span {
  traceId: string;
  spanId: string;
  parentSpanId?: string | undefined;
  name: string;
  kind: number;
  startTimeUnixNano: string;
  endTimeUnixNano: string;
  attributes: KeyValue[];
  events: SpanEvent[];
  status: { code: number; message?: string | undefined };
}

export interface ResourceSpans {
  resource: { attributes: KeyValue[] };
  scopeSpans: { scope: { name: string }; spans: Span[] }[];
}

export type Attributes = Record<string, string | number | undefined>;

/** A backend fixes a column's type by its first value, so these stay fractions when they happen to be whole. */
const FRACTIONS = new Set(["gen_ai.request.temperature", "gen_ai.response.time_to_first_chunk"]);

export function keyValues(attributes: Attributes): KeyValue[] {
  return Object.entries(attributes).flatMap(([key, value]): KeyValue[] => {
    if (value === undefined || value === null || value === "") return [];
    if (typeof value !== "number") return [{ key, value: { stringValue: String(value) } }];
    return [
      { key, value: Number.isInteger(value) && !FRACTIONS.has(key) ? { intValue: value } : { doubleValue: value } },
    ];
  });
}
