// The config's schemas. Also the entry of the bundle that a hook loads only when a config file has changed.
import { type ConfigChecker, checkConfig, strictSchemas } from "@tracenote/connector";
import { priceConfigShapes } from "@tracenote/insights/price-overrides";
import { policyShapes } from "@tracenote/policy";
import * as z from "zod";

const schemas = () => strictSchemas([priceConfigShapes, policyShapes]);

export const check: ConfigChecker["check"] = (text, label, scope) => checkConfig(text, label, schemas()[scope]);

/** The JSON Schema of `.tracenote/config.json`, for editors. */
export function configJsonSchema(): string {
  return `${JSON.stringify(z.toJSONSchema(schemas().repo, { io: "input", target: "draft-7" }), null, 2)}\n`;
}
