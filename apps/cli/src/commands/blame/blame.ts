import { attributeFile, parseSpan, toAgentTrace } from "@tracenote/attribution";
import { openTeam } from "@tracenote/overlap";
import { formatJson, screenOf } from "@tracenote/terminal";
import { runtime } from "../../runtime.js";
import { formatAttribution } from "./format-attribution.js";

declare const VERSION: string;

interface Flags {
  lines?: string;
  rev?: string;
  format?: "text" | "json" | "agent-trace";
  json?: boolean;
}

export async function blame(file: string, { lines, rev, json, format = json ? "json" : "text" }: Flags): Promise<void> {
  const span = lines === undefined ? undefined : parseSpan(lines);
  const team = openTeam(runtime(), process.cwd());
  const attribution = await attributeFile(team, file, { cwd: process.cwd(), lines: span, rev });
  for (const warning of attribution.warnings) console.error(warning);
  if (format === "text") console.log(formatAttribution(attribution, lines, screenOf()));
  else if (format === "json") console.log(formatJson(attribution.ranges));
  else console.log(formatJson(toAgentTrace(attribution, { revision: await attribution.revision(), version: VERSION })));
}
