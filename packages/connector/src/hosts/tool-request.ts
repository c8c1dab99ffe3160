import type { ToolKind } from "@tracenote/schema";
import type { Payload, PlannedEdit, ToolRequest } from "./host.js";
import { isPatch, parsePatch } from "./patch.js";
import { asObject, asObjects, asText } from "./payload.js";

/** How one host names its tools and their arguments. */
export interface ToolDialect {
  kinds: Readonly<Record<string, ToolKind>>;
  /** Argument names, in order of preference. */
  path: readonly string[];
  content: readonly string[];
  old: readonly string[];
  new: readonly string[];
}

export function toolRequest(dialect: ToolDialect, name: string, args: unknown): ToolRequest {
  const kind = (Object.hasOwn(dialect.kinds, name) && dialect.kinds[name]) || "other";
  const fields = asObject(args) ?? {};
  if (kind === "shell") return { name, kind, args, command: asText(fields.command) ?? asText(args), paths: [] };

  const patch = kind === "edit" ? [args, fields.input, fields.patch, fields.command].find(isPatchText) : undefined;
  if (patch) {
    const edits = parsePatch(patch);
    return { name, kind, args, paths: edits.map(({ path }) => path), edits };
  }

  const path = kind === "other" || kind === "agent" ? undefined : asText(pick(fields, dialect.path));
  if (!path) return { name, kind, args, paths: [] };
  return { name, kind, args, paths: [path], edits: kind === "edit" ? [plannedEdit(dialect, path, fields)] : undefined };
}

function isPatchText(value: unknown): value is string {
  return typeof value === "string" && isPatch(value);
}

function plannedEdit(dialect: ToolDialect, path: string, fields: Payload): PlannedEdit {
  const content = pick(fields, dialect.content);
  if (content !== undefined) return { path, content };
  const replacements = [fields, ...asObjects(fields.edits)].flatMap((edit) => {
    const old = pick(edit, dialect.old);
    return old === undefined ? [] : { old, new: pick(edit, dialect.new) ?? "", all: edit.replace_all === true };
  });
  return replacements.length > 0 ? { path, replacements } : { path };
}

function pick(fields: Payload, names: readonly string[]): string | undefined {
  return names.map((name) => fields[name]).find((value) => typeof value === "string");
}
