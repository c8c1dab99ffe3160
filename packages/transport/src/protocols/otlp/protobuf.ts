// OTLP's binary encoding, for backends that take no JSON. The field numbers are those of opentelemetry-proto 1.x.
// The reference encoder is not used because it alone is larger than the whole SDK may be.
import type { AnyValue, KeyValue, ResourceSpans, Span } from "./otlp-types.js";

type Field = Buffer | undefined;

function varint(value: number): number[] {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const integer = (id: number, value: number) => Buffer.from([id << 3, ...varint(value)]);

function message(id: number, parts: Field[]): Buffer {
  const body = Buffer.concat(parts.filter((part) => part !== undefined));
  return Buffer.concat([Buffer.from([(id << 3) | 2, ...varint(body.length)]), body]);
}

function text(id: number, value: string | undefined, encoding?: "hex"): Field {
  return value === undefined ? undefined : message(id, [Buffer.from(value, encoding)]);
}

function fixed64(id: number, value: number | bigint): Buffer {
  const field = Buffer.alloc(9, (id << 3) | 1);
  if (typeof value === "number") field.writeDoubleLE(value, 1);
  else field.writeBigUInt64LE(BigInt.asUintN(64, value), 1);
  return field;
}

function anyValue(value: AnyValue): Field {
  if ("stringValue" in value) return text(1, value.stringValue);
  return "intValue" in value ? integer(3, value.intValue) : fixed64(4, value.doubleValue);
}

function attributes(id: number, list: KeyValue[]): Buffer[] {
  return list.map(({ key, value }) => message(id, [text(1, key), message(2, [anyValue(value)])]));
}

function spanFields(span: Span): Field[] {
  return [
    text(1, span.traceId, "hex"),
    text(2, span.spanId, "hex"),
    text(4, span.parentSpanId, "hex"),
    text(5, span.name),
    integer(6, span.kind),
    fixed64(7, BigInt(span.startTimeUnixNano)),
    fixed64(8, BigInt(span.endTimeUnixNano)),
    ...attributes(9, span.attributes),
    ...span.events.map((event) =>
      message(11, [fixed64(1, BigInt(event.timeUnixNano)), text(2, event.name), ...attributes(3, event.attributes)]),
    ),
    message(15, [text(2, span.status.message), integer(3, span.status.code)]),
  ];
}

export function encodeRequest(resourceSpans: ResourceSpans[]): Buffer {
  return Buffer.concat(
    resourceSpans.map(({ resource, scopeSpans }) =>
      message(1, [
        message(1, attributes(1, resource.attributes)),
        ...scopeSpans.map(({ scope, spans }) =>
          message(2, [message(1, [text(1, scope.name)]), ...spans.map((span) => message(2, spanFields(span)))]),
        ),
      ]),
    ),
  );
}

/** The `partial_success` of a reply, in the shape that it has in JSON. */
export function decodeReply(body: Buffer): { partialSuccess: { rejectedSpans?: unknown; errorMessage?: unknown } } {
  const inner = readFields(body).get(1);
  const fields = readFields(Buffer.isBuffer(inner) ? inner : Buffer.alloc(0));
  return { partialSuccess: { rejectedSpans: fields.get(1), errorMessage: fields.get(2)?.toString() } };
}

/** Reads integers and byte strings, and stops at anything else. */
function readFields(bytes: Buffer): Map<number, number | Buffer> {
  const fields = new Map<number, number | Buffer>();
  let at = 0;
  function readVarint(): number {
    let value = 0;
    for (let scale = 1, byte = 128; byte > 127; scale *= 128) {
      byte = bytes[at++] ?? 0;
      value += (byte & 127) * scale;
    }
    return value;
  }
  while (at < bytes.length) {
    const tag = readVarint();
    const value = readVarint();
    if ((tag & 7) === 0) fields.set(tag >> 3, value);
    else if ((tag & 7) === 2) {
      fields.set(tag >> 3, bytes.subarray(at, at + value));
      at += value;
    } else break;
  }
  return fields;
}
