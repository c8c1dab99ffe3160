import { findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import type * as z from "zod";
import { lineAt, parseJsonc } from "./jsonc.js";
import type { CheckedConfig } from "./load-config.js";

type Path = (string | number)[];

const MAX_PROBLEMS = 100;

/** Reads a config file's text. Each mistake is reported with its line and left out; all the rest still applies. */
export function checkConfig(text: string, label: string, schema: z.ZodType): CheckedConfig {
  const { tree, mistake } = parseJsonc(text);
  const problems = mistake ? [`${label}:${mistake.line}  ${mistake.message}`] : [];
  const report = (offset: number, message: string) => {
    if (problems.length < MAX_PROBLEMS) problems.push(`${label}:${lineAt(text, offset)}  ${message}`);
  };
  for (const { offset, message } of silentLosses(tree)) report(offset, message);
  const value: unknown = tree?.type === "object" ? getNodeValue(tree) : {};

  // Leaving out a required key spoils the object around it, which the next round leaves out too.
  for (let round = 0; round < 10; round++) {
    const result = schema.safeParse(value);
    if (result.success) return { value: result.data as CheckedConfig["value"], problems };
    const faults = result.error.issues.flatMap((issue) => faultsOf(issue, value));
    for (const { path, message } of round === 0 ? faults : []) {
      report((tree && findNodeAtLocation(tree, path))?.offset ?? 0, message);
    }
    remove(
      value,
      faults.map(({ path }) => path),
    );
  }
  return { value: {}, problems };
}

/** What is valid JSON, and yet not read as its author meant. */
function* silentLosses(node: Node | undefined): Generator<{ offset: number; message: string }> {
  if (node?.type === "string" && node.value.includes("\ufffd"))
    yield { offset: node.offset, message: "This text is not in UTF-8 or UTF-16; save the file as UTF-8." };
  const keys = new Set<string>();
  for (const child of node?.children ?? []) {
    const key = child.type === "property" ? child.children?.[0]?.value : undefined;
    if (keys.has(key))
      yield { offset: child.offset, message: `${nameOf([key])} is there twice, and only this one applies; join them.` };
    if (key !== undefined) keys.add(key);
    yield* silentLosses(child);
  }
}

function faultsOf(issue: z.core.$ZodIssue, root: unknown): { path: Path; message: string }[] {
  const path = issue.path as Path;
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({
      path: [...path, key],
      message: `${nameOf([...path, key])} is not a setting of this file.`,
    }));
  }
  if (issue.code === "invalid_union") {
    // Of the forms that a value may take, the one of its own type is the one that was meant.
    const meant = issue.errors.find(([first]) => first && (first.path.length > 0 || first.code !== "invalid_type"));
    if (meant) return meant.flatMap((inner) => faultsOf({ ...inner, path: [...path, ...inner.path] }, root));
  }
  const value = valueAt(root, path);
  if (value === undefined) return [{ path: path.slice(0, -1), message: `${nameOf(path)} is missing.` }];
  if (issue.code === "invalid_value") {
    const choices = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
      issue.values.map((choice) => JSON.stringify(choice)),
    );
    const written = JSON.stringify(value);
    return [{ path, message: `${nameOf(path)} is ${written.length <= 16 ? written : "not valid"}; use ${choices}.` }];
  }
  const { message } = (issue.code === "invalid_key" && issue.issues[0]) || issue;
  return [
    {
      path,
      message: `${nameOf(path)} is not valid: ${message.replace(/^Invalid input: /, "").replace(/\.$/, "")}.`,
    },
  ];
}

function nameOf(path: Path): string {
  // An address typed where a name belongs may be a credential.
  const shown = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key.replace(/:\/\/.*/s, "://…")}`));
  return JSON.stringify(shown.join("").slice(1));
}

function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], root);
}

function remove(root: unknown, paths: Path[]): void {
  const lists = new Set<unknown[]>();
  for (const path of paths) {
    const parent = valueAt(root, path.slice(0, -1));
    if (typeof parent !== "object" || parent === null) continue;
    Reflect.deleteProperty(parent, path.at(-1) ?? "");
    if (Array.isArray(parent)) lists.add(parent);
  }
  // Closed up only now, so that every path above still pointed at its own item.
  for (const list of lists) list.splice(0, list.length, ...list.filter(() => true));
}
