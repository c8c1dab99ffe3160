import { findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import type * as z from "zod";
import { lineAt, parseJsonc } from "./jsonc.js";
import type { CheckedConfig } from "./load-config.js";

type Path = (string | number)[];

/** Reads a config file's text. Each mistake is reported with its line and left out; all the rest still applies. */
export function checkConfig(text: string, label: string, schema: z.ZodType): CheckedConfig {
  const { tree, mistake } = parseJsonc(text);
  const problems = mistake ? [`${label}:${mistake.line}  ${mistake.message}`] : [];
  const value: unknown = tree?.type === "object" ? getNodeValue(tree) : {};

  // Leaving out a required key spoils the object around it, which the next round leaves out too.
  for (let round = 0; round < 10; round++) {
    const result = schema.safeParse(value);
    if (result.success) return { value: result.data as CheckedConfig["value"], problems };
    const faults = result.error.issues.flatMap((issue) => faultsOf(issue, value));
    for (const { path, message } of round === 0 ? faults : []) {
      problems.push(`${label}:${lineOf(text, tree, path)}  ${message}`);
    }
    remove(
      value,
      faults.map(({ path }) => path),
    );
  }
  return { value: {}, problems };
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
  return [
    {
      path,
      message: `${nameOf(path)} is not valid: ${issue.message.replace(/^Invalid input: /, "").replace(/\.$/, "")}.`,
    },
  ];
}

function nameOf(path: Path): string {
  return `"${path.map((key, i) => (typeof key === "number" ? `[${key}]` : i > 0 ? `.${key}` : key)).join("")}"`;
}

function lineOf(text: string, tree: Node | undefined, path: Path): number {
  return lineAt(text, (tree && findNodeAtLocation(tree, path))?.offset ?? 0);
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
