import { applyEdits, getNodeValue, type JSONPath, modify } from "jsonc-parser";
import { parseJsonc } from "../config/jsonc.js";
import type { Payload } from "../hosts/host.js";
import { Unreadable } from "./file-change.js";

/** The object in a JSON file's text, as plain JSON values; `{}` for an empty file. Throws {@link Unreadable}. */
export function readJson(text: string): Payload {
  const { tree, mistake } = parseJsonc(text);
  if (mistake) throw new Unreadable(mistake.message, mistake.line);
  return tree ? (JSON.parse(JSON.stringify(getNodeValue(tree))) as Payload) : {};
}

/** Sets one value, or removes it if `undefined`, keeping the file's comments, indentation and line ends. -1 appends to a list. */
export function setJson(text: string, path: JSONPath, value: unknown): string {
  const indent = /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";
  const eol = text.includes("\r\n") ? "\r\n" : "\n";
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol };
  const start = parseJsonc(text).tree ? text : `${text.trim() ? text.trimEnd() + eol : ""}{}${eol}`;
  const edited = applyEdits(start, modify(start, path, value, { formattingOptions }));
  if (parseJsonc(edited).mistake) throw new Unreadable("It could not be edited safely; remove its trailing commas.");
  return edited;
}
