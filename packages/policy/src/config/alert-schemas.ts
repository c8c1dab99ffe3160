import * as z from "zod";

const alertKind = z.enum(["error", "tool_failure", "deny", "stuck"]);
const name = z
  .string()
  .regex(/^[\w-]{1,40}$/, "use a channel's name, of letters, digits and dashes; its address goes in your own config");

const address = z.url({ protocol: /^https?$/, error: "use an http or https address" });

const alertRule = z
  .strictObject({
    on: z.array(alertKind).optional().describe("What raises an alert."),
    keywords: z
      .array(z.string().trim().min(1, "it is empty").max(200))
      .optional()
      .describe("Words in a prompt that raise one, in any case."),
    to: z.array(name).optional().describe('Names from each person\'s own "alert_channels". Default: all of them.'),
    max_per_hour: z.int().min(1).max(600).default(10).describe("For each kind of alert and each channel."),
  })
  .refine(({ on, keywords }) => on ?? keywords, 'it needs "on" or "keywords"');

export const alertsSchema = z
  .array(alertRule)
  .describe("When to send an alert. Where it goes is each person's own setting.");

export const channelSchema = z
  .strictObject({
    slack: address.optional().describe('A webhook that takes {"text": …}.'),
    webhook: address.optional().describe("An address that gets each alert as JSON."),
    headers: z
      .record(z.string().regex(/^[\w-]+$/), z.string().regex(/^[ -~]*$/, "use plain ASCII on one line"))
      .optional(),
    command: z
      .string()
      .trim()
      .min(1, "it is empty")
      .optional()
      .describe("A shell command that gets the message on stdin."),
  })
  .refine(
    ({ slack, webhook, command }) => [slack, webhook, command].filter(Boolean).length === 1,
    'it needs exactly one of "slack", "webhook" and "command"',
  );

export const alertChannelsSchema = z.record(name, channelSchema).describe("Where alerts go, by name.");

export type AlertKind = z.output<typeof alertKind> | "keyword";
export type AlertRule = z.output<typeof alertRule>;
export type Address = z.output<typeof channelSchema>;
