import { readFileSync } from "node:fs";
import { decodeText } from "@tracenote/state";
import { parse } from "jsonc-parser";
import type { Payload } from "../hosts/host.js";
import { asObject } from "../hosts/payload.js";

/** Whatever can be read of another program's settings file. */
export function readSettings(path: string): Payload {
  try {
    return asObject(parse(decodeText(readFileSync(path)), [], { allowTrailingComma: true })) ?? {};
  } catch {
    return {};
  }
}
