// Sticky Note's own formats. Its versions differ in what they leave out or write as null, so nearly all is optional.
import * as z from "zod";

const text = z.string().nullish();
const texts = z.array(z.string().nullable()).nullish();
const LAST_TIME = Date.parse("9999-01-01");

/** In milliseconds. Its Python hooks wrote offsets and microseconds. */
const time = z
  .string()
  .transform((value) => (/^\d{4}-\d\d-\d\d/.test(value) ? Date.parse(value) : Number.NaN))
  .refine((ms) => ms >= 0 && ms < LAST_TIME, "not a date and time");
const optionalTime = z.preprocess((value) => value || undefined, time.optional());

const threadFields = z.object({
  id: z.string().min(1),
  user: text,
  author: text,
  status: text,
  branch: text,
  tool: text,
  session_id: text,
  created_at: optionalTime,
  closed_at: optionalTime,
  last_activity_at: optionalTime,
  updated_at: optionalTime,
  files_touched: texts,
  prompts: texts,
  last_note: text,
  narrative: text,
  handoff_summary: text,
  failed_approaches: z.array(z.object({ description: text, error: text, files_tried: texts }).nullable()).nullish(),
});

/** One with no time at all is the stump of an entry that was cut off. */
export const threadSchema = threadFields.refine(
  (thread) =>
    (thread.created_at ?? thread.closed_at ?? thread.last_activity_at ?? thread.updated_at) !== undefined ||
    thread.status === "expired",
  "without any time",
);

export const claimSchema = z.object({
  user: z.string().min(1),
  files: z.array(z.string()).min(1),
  description: text,
  branch: text,
  claimed_at: time,
});

export const auditEntrySchema = z.object({
  type: z.string(),
  ts: time,
  user: text,
  session_id: text,
  prompt: text,
  tool: text,
  file: text,
  error: text,
});

export type StickyThread = z.infer<typeof threadSchema>;
export type StickyClaim = z.infer<typeof claimSchema>;
export type AuditEntry = z.infer<typeof auditEntrySchema>;
