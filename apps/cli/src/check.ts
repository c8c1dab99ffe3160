// The config's schemas. Also the entry of the bundle that a hook loads only when a config file has changed.
import { type ConfigChecker, checkConfig, strictSchemas } from "@tracenote/connector";
import { priceConfigShapes } from "@tracenote/insights/price-overrides";
import { overlapShapes } from "@tracenote/overlap";
import { policyShapes } from "@tracenote/policy";
import * as z from "zod";

const schemas = () => strictSchemas([priceConfigShapes, overlapShapes, policyShapes]);

export const check: ConfigChecker["check"] = (text, label, scope) => checkConfig(text, label, schemas()[scope]);

/** The JSON Schema of `.tracenote/config.json`, or of the person's own file, for editors. */
export function configJsonSchema(scope: "repo" | "user" = "repo"): string {
  const schema = z.toJSONSchema(schemas()[scope], { io: "input", target: "draft-7" });
  // VS Code reads these two, and then accepts the file as Tracenote does.
  return `${JSON.stringify({ ...schema, allowComments: true, allowTrailingCommas: true }, null, 2)}\n`;
}
