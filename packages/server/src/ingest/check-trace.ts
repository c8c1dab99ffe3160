import { traceSchema } from "@tracenote/schema";
import * as z from "zod";
import { LIMITS } from "../limits.js";

const fastSchema = z.compile(traceSchema);
const USABLE_ID = new RegExp(`^(?!\\.\\.?$)[^\\p{Cc}\\p{Cs}]{1,${LIMITS.idLength}}$`, "u");

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Why a value cannot be stored as a trace, if it cannot. It is not copied, so fields that we do not know are kept. */
export function traceProblem(value: unknown): string | undefined {
  if (isObject(value) && typeof value.schema_version === "number" && value.schema_version > 1) {
    return `schema_version ${value.schema_version} is newer than this server reads (1); upgrade the server.`;
  }
  if (!z.validate(fastSchema, value)) return firstIssue(traceSchema, value, []);
  if (!USABLE_ID.test(value.id)) return `id: use up to ${LIMITS.idLength} characters, with no control characters.`;
  if (JSON.stringify({ ...value, steps: undefined }).length > LIMITS.headBytes) {
    return `The trace is over the limit of ${LIMITS.headBytes >> 20} MB, not counting its steps.`;
  }
  return undefined;
}

/** Walks down to the first bad value. Parsing the whole would describe every one, and there may be a million. */
function firstIssue(schema: z.core.$ZodType, value: unknown, path: string[]): string {
  if (schema instanceof z.ZodOptional) return firstIssue(schema.unwrap(), value, path);
  for (const [key, part] of parts(schema, value)) {
    const member = (value as Record<string, unknown>)[key];
    if (!z.validate(part, member)) return firstIssue(part, member, [...path, String(key).slice(0, 50)]);
  }
  const message = value === undefined ? "it is required" : z.safeParse(schema, value).error?.issues[0]?.message;
  return `${path.join(".") || "trace"}: ${message}`;
}

function* parts(schema: z.core.$ZodType, value: unknown): Generator<[string | number, z.core.$ZodType]> {
  if (schema instanceof z.ZodObject && isObject(value)) yield* Object.entries<z.core.$ZodType>(schema.shape);
  if (schema instanceof z.ZodArray && Array.isArray(value)) for (const i of value.keys()) yield [i, schema.element];
  if (schema instanceof z.ZodRecord && isObject(value)) for (const key in value) yield [key, schema.valueType];
}
