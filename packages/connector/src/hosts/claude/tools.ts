import type { ToolRequest } from "../host.js";
import { asObject, asText, blockText } from "../payload.js";
import { resultMatcher } from "../result-hooks.js";
import { type ToolDialect, toolRequest } from "../tool-request.js";

const DIALECT: ToolDialect = {
  kinds: {
    Bash: "shell",
    PowerShell: "shell",
    Read: "read",
    Edit: "edit",
    MultiEdit: "edit",
    Write: "edit",
    NotebookEdit: "edit",
    Grep: "search",
    Glob: "search",
    Agent: "agent",
    Task: "agent",
  },
  path: ["file_path", "notebook_path", "path"],
  content: ["content"],
  old: ["old_string"],
  new: ["new_string"],
};

export const claudeResultMatcher = () => resultMatcher(DIALECT.kinds);

export function claudeRequest(name: unknown, input: unknown): ToolRequest {
  return toolRequest(DIALECT, asText(name) ?? "unknown", input);
}

/** What to show of a response. An edit's holds the whole file, before and after, and says nothing of interest. */
export function outputOf({ kind }: ToolRequest, response: unknown): unknown {
  const fields = asObject(response);
  if (!fields) return blockText(response) ?? response;
  if (kind === "shell") return [fields.stdout, fields.stderr].filter(asText).join("\n");
  if (kind === "read") return asText(asObject(fields.file)?.content);
  if (kind === "edit") return undefined;
  return blockText(fields.content) ?? (kind === "agent" ? undefined : response);
}

/** Claude Code reports an exit code only as the first line of a failure's text. */
export function failureOf(text: string | undefined): { output?: string; exit_code?: number } {
  const [line, code] = /^Exit code (\d{1,10})(?:\r?\n|$)/.exec(text ?? "") ?? [];
  if (line) return { output: text?.slice(line.length), exit_code: Number(code) };
  return { output: text?.replace(/^<tool_use_error>|<\/tool_use_error>$/g, "") };
}

/** The host writes such a prompt itself when a background task ends. */
export function isAutomatic(prompt: string): true | undefined {
  return prompt.startsWith("<task-notification>") || undefined;
}
