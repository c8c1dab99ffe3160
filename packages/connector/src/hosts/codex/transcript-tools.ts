import type { HostEvent, Payload, ToolRequest } from "../host.js";
import { asObject, asText, blockText, decodeJson } from "../payload.js";
import { codexRequest, splitResult } from "./tools.js";

export interface RowBase {
  at: number;
  row: string;
  agent_id?: string;
  turn_id?: string;
}

const REFUSED = /^(?:(?:Command|Tool call) blocked by \w+ hook|.{0,80}rejected by (?:the )?user)/;
const BROKEN =
  /^(?:apply_patch verification failed|unsupported (?:custom tool )?call|failed to parse function arguments|\w+ failed:)/;
const PATCHED_FILE = /\*\*\* (?:(?:Add|Update|Delete) File|Move to): ([^\n\\"'`]{1,1000})/g;

/** A call as the model made it. Newer models have one tool, `exec`, whose JavaScript calls the others. */
export function callEvent({ name, namespace, call_id, arguments: args, input }: Payload, base: RowBase): HostEvent {
  const call = { type: "tool_start", ...base, call_id: asText(call_id) } as const;
  if (name === "exec" && typeof input === "string") return { ...call, script: true, request: scriptRequest(input) };
  const server = asText(namespace)?.startsWith("mcp__") ? `${namespace}`.replace(/(?:__)?$/, "__") : "";
  return { ...call, request: codexRequest(server + (asText(name) ?? "unknown"), input ?? decodeJson(args)) };
}

/** The call that a failed script stands for, as far as its text shows. */
function scriptRequest(script: string): ToolRequest {
  const paths = [...script.matchAll(PATCHED_FILE)].flatMap(([, path]) => path ?? []);
  if (paths.length > 0) return { name: "apply_patch", kind: "edit", args: script, paths };
  const command = /exec_command\(\{\s{0,40}"?cmd"?: ?("(?:[^"\\]|\\.){0,4000}")/.exec(script)?.[1];
  return command ? codexRequest("exec_command", { cmd: decodeJson(command) }) : codexRequest("exec", script);
}

export function resultEvent(data: Payload, base: RowBase): HostEvent {
  const text = blockText(data.output);
  // Older versions wrap a command's result in JSON.
  const wrapped = text?.startsWith('{"output":') ? asObject(decodeJson(text)) : undefined;
  const { header, output: rest, exit_code: code } = splitResult(asText(wrapped?.output) ?? text);
  const exit_code = code ?? asExitCode(asObject(wrapped?.metadata)?.exit_code);
  const end = { type: "tool_end", ...base, call_id: asText(data.call_id) } as const;
  if (header?.startsWith("Script") && !header.startsWith("Script failed")) return { ...end, status: "ok" };

  const isScript = header?.startsWith("Script");
  const output = isScript ? rest?.split("Script error:\n").at(-1) : rest;
  // What a command printed is never taken for Codex's own words.
  const said = exit_code === undefined ? (output ?? "") : "";
  if (REFUSED.test(said)) return { ...end, status: "denied", output };
  if (said.startsWith("aborted by user")) return { ...end, status: "cancelled" };
  return { ...end, status: isScript || exit_code || BROKEN.test(said) ? "error" : "ok", output, exit_code };
}

/** A call as Codex ran it, from a script or not. Its id is the one that hooks are told. */
export function itemEvents(item: Payload, base: RowBase, startedAt = base.at): HostEvent[] {
  const call_id = asText(item.id);
  const ran = (request: ToolRequest, output: unknown): HostEvent[] => {
    const status = item.status === "declined" ? "denied" : item.status === "failed" ? "error" : "ok";
    return [
      { type: "tool_start", ...base, at: startedAt, call_id, request },
      { type: "tool_end", ...base, call_id, status, output, exit_code: asExitCode(item.exit_code) },
    ];
  };
  switch (item.type) {
    case "CommandExecution":
      return ran(codexRequest("shell", item), asText(item.aggregated_output));
    case "FileChange": {
      const paths = Object.entries(asObject(item.changes) ?? {}).flatMap(([path, change]) => [
        path,
        asText(asObject(change)?.move_path) ?? path,
      ]);
      const request = { name: "apply_patch", kind: "edit", args: undefined, paths: paths.sort() } as const;
      return ran(request, asText(item.stderr) ?? asText(item.stdout));
    }
    case "McpToolCall":
      return ran(
        codexRequest(`mcp__${asText(item.server)}__${asText(item.tool)}`, item.arguments),
        asText(asObject(item.error)?.message) ?? blockText(asObject(item.result)?.content),
      );
    case "SubAgentActivity":
      return item.kind === "started"
        ? [{ type: "subagent_start", ...base, agent_id: asText(item.agent_thread_id), call_id }]
        : [];
    default:
      return [];
  }
}

function asExitCode(value: unknown): number | undefined {
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}
