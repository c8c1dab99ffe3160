import type { ConfigShapes } from "@tracenote/connector";
import * as z from "zod";

const amount = (description: string) => z.number().positive().max(1_000_000).optional().describe(description);

const personal = {
  overlap: z
    .strictObject({
      gate: z
        .enum(["lines", "file", "off"])
        .optional()
        .describe('Which overlaps stop an edit once: the same "lines" (default), the same "file", or none ("off").'),
    })
    .optional(),
  inject_token_budget: z
    .int()
    .min(0)
    .max(10_000)
    .optional()
    .describe("Tokens of earlier threads that a model is given at once. Default: 1000; 0 gives none."),
};

const repo = {
  ...personal,
  share: z.boolean().optional().describe("Share threads through the git remote. `tracenote init --share` sets it."),
  sync: z
    .strictObject({
      // Only a name: where data goes is set in each person's own git config, never by whoever can commit.
      remote: z
        .string()
        .regex(/^\w[\w.-]*$/, "not the name of a git remote")
        .optional()
        .describe('The name of the git remote. Default: "origin".'),
      ref_prefix: z
        .string()
        .regex(
          /^refs\/(?!(?:heads|tags|notes|remotes)\/?$)\w[\w-]*(?:\/\w[\w-]*)*\/?$/,
          'not a folder of refs of its own, such as "refs/tracenote/"',
        )
        .optional()
        .describe('Where on the remote each clone keeps its ref. Default: "refs/tracenote/".'),
      interval_seconds: z
        .number()
        .min(1)
        .max(3600)
        .optional()
        .describe("How often an active session asks the remote for news. Default: 8."),
    })
    .optional(),
  auto_close_hours: amount("A thread that has been idle for this long closes. Default: 24."),
  copilot_cli_auto_close_hours: amount("Another name for auto_close_hours."),
  stale_days: amount(
    "A thread that has been idle for this long is stale, and no longer offered to models. Default: 14.",
  ),
  expire_days: amount("`gc` empties a thread that has been idle for this long. Default: 90."),
};

const user = {
  ...personal,
  share: z.boolean().optional().describe("false keeps your threads on this machine, in every repo."),
};

export const overlapShapes = { repo, user } satisfies ConfigShapes;

export type RepoKeys = z.infer<z.ZodObject<typeof repo>>;
export type UserKeys = z.infer<z.ZodObject<typeof user>>;
