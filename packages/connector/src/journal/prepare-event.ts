import type { Redactor } from "@tracenote/redact";
import type { AgentEvent, ToolCall } from "@tracenote/schema";
import { digest } from "@tracenote/state";
import type { HostEvent, ToolRequest } from "../hosts/host.js";
import { asObject } from "../hosts/payload.js";
import { repoPath } from "../repo/repo-path.js";

export interface Preparation {
  redactor: Redactor;
  previews: { input: number; output: number };
  root: string;
  cwd: string;
}

/** Characters kept of the fields that are not previews. */
const MAX_PROMPT = 1_000_000;
const LIMITS: Record<string, number> = { prompt: MAX_PROMPT, stack_trace: 8000, message: 2000, reason: 2000 };
const MAX_FIELD = 1000;
const MAX_FILES = 1000;

/** The one way from a host's data to the journal: every string is redacted, then cut. */
export function prepareEvent(event: HostEvent, how: Preparation): AgentEvent {
  const { request, output, ...rest } = event as HostEvent & { request?: ToolRequest; output?: unknown };
  const prepared = cleanFields(rest, "", how) as Record<string, unknown>;
  if (request) Object.assign(prepared, describeCall(request, how));
  if (output !== undefined && output !== null) {
    prepared.output = how.redactor.previewValue(output, how.previews.output).trimEnd() || undefined;
  }
  return prepared as AgentEvent;
}

function cleanFields(value: unknown, name: string, how: Preparation): unknown {
  if (typeof value === "string") {
    return how.redactor.preview(value, name === "answer" ? how.previews.output : (LIMITS[name] ?? MAX_FIELD));
  }
  if (Array.isArray(value)) return value.map((item) => cleanFields(item, name, how));
  const fields = asObject(value);
  if (!fields) return value;
  const clean: Record<string, unknown> = {};
  for (const key in fields) clean[key] = cleanFields(fields[key], key, how);
  return clean;
}

function describeCall(
  { name, kind, args, command, paths }: ToolRequest,
  { redactor, previews, root, cwd }: Preparation,
) {
  const named = kind === "read" || kind === "edit" ? paths.slice(0, MAX_FILES) : [];
  const files = [...new Set(named.map((path) => redactor.preview(repoPath(path, root, cwd), MAX_FIELD)))];
  const tool: ToolCall = { name: redactor.preview(name, 200), kind, files };
  const shown = command ?? (files.length > 0 ? files.join(", ") : args);
  const fields = asObject(args);
  const sorted = fields ? new Map(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1))) : args;
  return {
    tool,
    input: shown === undefined ? undefined : redactor.previewValue(shown, previews.input),
    // By kind, because one tool can have one name in hooks and another in the transcript.
    match: digest(`${kind === "other" ? tool.name : kind} ${redactor.previewValue(sorted, MAX_FIELD)}`),
  };
}
