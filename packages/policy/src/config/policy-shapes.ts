import type { ConfigShapes } from "@tracenote/connector";
import * as z from "zod";
import { alertChannelsSchema, alertsSchema } from "./alert-schemas.js";
import { policySchema } from "./policy-schema.js";

const shared = { policy: z.optional(policySchema), alerts: z.optional(alertsSchema) };

/** Where alerts go is the person's own setting: anyone who can commit can change the repo's file. */
export const policyShapes: ConfigShapes = {
  repo: shared,
  user: { ...shared, alert_channels: z.optional(alertChannelsSchema) },
};
