import type { Trace } from "@tracenote/schema";
import { findCommands } from "./commands.js";
import { type Finding, quote } from "./finding.js";

const PROSE = /(?:\.(?:md|mdx|txt|rst|adoc)|(?:^|\/)(?:LICENSE|README|CHANGELOG|\.gitignore))$/i;

/** Edits to anything but prose, with no test, build or program run after them. */
export function unverifiedEdits({ steps }: Trace): Finding[] {
  const lastRun = findCommands(steps).findLast(({ purpose }) => purpose !== "housekeeping");
  const edits = steps
    .slice(lastRun ? steps.indexOf(lastRun.step) + 1 : 0)
    .filter(({ tool, status }) => tool?.kind === "edit" && status === "ok" && tool.files.some(isCode));
  const [file, ...others] = new Set(edits.flatMap(({ tool }) => tool?.files.filter(isCode) ?? []));
  if (file === undefined) return [];
  const files = others.length > 0 ? `${quote(file)} and ${others.length} more` : quote(file);
  return [
    {
      rule: "unverified_edits",
      severity: "warning",
      title: "Edited without running anything",
      detail: `It changed ${files}, and ran no test, build or program afterwards.`,
      steps: edits.map(({ id }) => id),
    },
  ];
}

function isCode(file: string): boolean {
  return !PROSE.test(file);
}
