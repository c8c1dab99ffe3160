import * as z from "zod";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";

const text = z.string().max(1000).optional();
const time = z.union([z.iso.datetime({ offset: true }), z.iso.date()], "use an ISO 8601 time or date").optional();
const filter = { host: text, user: text, since: time, until: time };

export const listQuerySchema = z.object({
  ...filter,
  q: text,
  parent_id: text,
  after: text,
  status: z.enum(["running", "ok", "error"]).optional(),
  limit: z.coerce.number().int().min(1).max(LIMITS.pageSize).optional(),
});

export const usageQuerySchema = z.object({
  ...filter,
  by: z.enum(["day", "model", "user", "tool", "host"]).default("day"),
  time_zone: z.string().refine(isTimeZone, "use an IANA time zone such as Europe/Paris").optional(),
});

/** Checks an address's parameters. An empty one counts as absent. */
export function readQuery<T>(schema: z.ZodType<T>, parameters: Record<string, string>): T {
  const result = schema.safeParse(Object.fromEntries(Object.entries(parameters).filter(([, value]) => value)));
  if (result.success) return result.data;
  throw new Refusal(400, result.error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join("; "));
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}
