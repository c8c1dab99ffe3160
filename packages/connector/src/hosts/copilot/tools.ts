import type { ToolRequest } from "../host.js";
import { asObject } from "../payload.js";
import { resultMatcher } from "../result-hooks.js";
import { type ToolDialect, toolRequest } from "../tool-request.js";

// Under PascalCase event names, Copilot sends Claude Code's tool names with its own arguments.
const DIALECT: ToolDialect = {
  kinds: {
    bash: "shell",
    powershell: "shell",
    shell: "shell",
    Bash: "shell",
    view: "read",
    Read: "read",
    edit: "edit",
    create: "edit",
    str_replace: "edit",
    str_replace_editor: "edit",
    insert: "edit",
    apply_patch: "edit",
    Edit: "edit",
    Write: "edit",
    grep: "search",
    rg: "search",
    glob: "search",
    Grep: "search",
    Glob: "search",
    task: "agent",
    Task: "agent",
    Agent: "agent",
  },
  path: ["path", "file_path"],
  content: ["file_text", "content"],
  old: ["old_str", "old_string"],
  new: ["new_str", "new_string"],
};

export const copilotResultMatcher = () => resultMatcher(DIALECT.kinds);

export function copilotRequest(name: string, args: unknown): ToolRequest {
  const request = toolRequest(DIALECT, name, args);
  const onlyViews = name === "str_replace_editor" && asObject(args)?.command === "view";
  return onlyViews ? { ...request, kind: "read", edits: undefined } : request;
}

const EXIT_LINE =
  /\n?<(?:shellId: [^<>\n]{1,80} completed|exited|command with id: [^<>\n]{1,80} exited) with exit code (-?\d{1,10})>\s*$/;

/** A failing command is a "success" to Copilot; only the last line of its text tells. */
export function splitExitCode(toolName: string, text: string | undefined): { output?: string; exit_code?: number } {
  const tail = text?.slice(-200) ?? "";
  const match = /bash|shell/i.test(toolName) ? EXIT_LINE.exec(tail) : null;
  if (!text || !match) return { output: text };
  return { output: text.slice(0, text.length - tail.length + match.index), exit_code: Number(match[1]) };
}
