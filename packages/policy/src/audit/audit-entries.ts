import { repoPath, type Session } from "@tracenote/connector";
import type { AgentEvent, EventOf, Step } from "@tracenote/schema";
import { parseCommands, readPaths, writtenPaths } from "@tracenote/shell";

export const AUDIT_TYPES = [
  "session_start",
  "prompt",
  "tool_call",
  "decision",
  "tool_result",
  "file_change",
  "error",
  "session_end",
] as const;

/** One line of the audit trail. Its text is redacted, as all in a journal is. */
export interface AuditEntry {
  /** ISO 8601 UTC. */
  time: string;
  type: (typeof AUDIT_TYPES)[number];
  user?: string;
  host: string;
  /** The id of the session's trace. */
  session: string;
  repo?: string;
  branch?: string;
  tool?: string;
  files?: string[];
  /** A result's status, or a decision: `deny` or `ask`. */
  status?: string;
  exit_code?: number;
  rule?: string;
  /** The tool's input, on its call, decision and result alike. */
  input?: string;
  /** The prompt, the tool's output, the decision's reason or the error's message. */
  text?: string;
}

type Fields = Omit<AuditEntry, "time" | "user" | "host" | "session" | "repo" | "branch"> & { at: number };

/** A session's trail, oldest first. Calls come from its trace, where what hooks and the transcript both saw is one step. */
export function auditEntries({ id, trace, journal: { events }, context }: Session): AuditEntry[] {
  const { user, framework: host, repo, branch } = trace.environment;
  const prompts = new Map(ofType(events, "prompt").map(({ at, prompt }) => [at, prompt]));
  const callKey = ({ at, call_id, match }: EventOf<"tool_start" | "decision">) => `${at} ${call_id ?? match}`;
  const calls = new Map(ofType(events, "tool_start").map((event) => [callKey(event), event]));
  const callOf = (tool: Step["tool"], input: string | undefined) => ({
    tool: tool?.name,
    files: tool?.kind === "shell" ? shellFiles(input ?? "", context) : tool?.files,
    input,
  });

  const startedAt = Date.parse(trace.current_datetime);
  const fields: Fields[] = [{ at: startedAt, type: "session_start", text: trace.environment.session_source }];
  for (const { action, tool, status, input_preview: input, ...step } of trace.steps) {
    const at = Date.parse(step.started_at);
    if (action === "user_prompt") fields.push({ at, type: "prompt", text: prompts.get(at) ?? input });
    if (!tool) continue;
    const call = callOf(tool, input);
    fields.push({ at, type: "tool_call", ...call });
    const result = { status, exit_code: tool.exit_code, text: step.output_preview };
    if (status !== "running")
      fields.push({ at: at + (step.duration_ms ?? 0), type: "tool_result", ...call, ...result });
  }
  for (const event of ofType(events, "decision")) {
    const { tool, input } = calls.get(callKey(event)) ?? {};
    fields.push({
      at: event.at,
      type: "decision",
      ...callOf(tool, input),
      status: event.decision,
      rule: event.rule,
      text: event.reason,
    });
  }
  for (const { at, path, inferred } of ofType(events, "file_change")) {
    if (inferred) fields.push({ at, type: "file_change", files: [path] });
  }
  // The trace has each error once, but only the journal has its time.
  const errors = ofType(events, "error");
  for (const { error_type, message } of trace.errors) {
    const index = errors.findIndex(({ error }) => error.error_type === error_type && error.message === message);
    for (const { at } of index < 0 ? [] : errors.splice(index, 1)) fields.push({ at, type: "error", text: message });
  }
  if (trace.status !== "running") {
    const at = Math.round(startedAt + trace.duration * 1000);
    fields.push({ at, type: "session_end", status: trace.status, text: trace.environment.session_end_reason });
  }

  const contexts = ofType(events, "context").sort((a, b) => a.at - b.at);
  let current = 0;
  return fields
    .sort((a, b) => a.at - b.at || AUDIT_TYPES.indexOf(a.type) - AUDIT_TYPES.indexOf(b.type))
    .map(({ at, type, ...rest }) => {
      while ((contexts[current + 1]?.at ?? Number.POSITIVE_INFINITY) <= at) current++;
      const where = { user, host, session: id, repo, branch: contexts[current]?.branch ?? branch };
      return {
        time: new Date(at).toISOString(),
        type,
        ...where,
        ...rest,
        files: rest.files?.length ? rest.files : undefined,
      };
    });
}

function ofType<Type extends AgentEvent["type"]>(events: readonly AgentEvent[], type: Type): EventOf<Type>[] {
  return events.filter((event): event is EventOf<Type> => event.type === type);
}

/** The files that the kept part of a command names. */
function shellFiles(line: string, { cwd, local }: EventOf<"context">): string[] {
  const paths = parseCommands(line).flatMap((command) => [
    ...writtenPaths(command).map(({ path }) => path),
    ...readPaths(command),
  ]);
  return [
    ...new Set(
      paths
        .filter((path) => !/[$…]/.test(path))
        .map((path) => (path[0] === "~" ? path : repoPath(path, local.root, cwd))),
    ),
  ];
}
