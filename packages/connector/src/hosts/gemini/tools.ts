import type { ToolRequest } from "../host.js";
import { asObject, asText } from "../payload.js";
import { type ToolDialect, toolRequest } from "../tool-request.js";

const DIALECT: ToolDialect = {
  kinds: {
    run_shell_command: "shell",
    read_file: "read",
    replace: "edit",
    write_file: "edit",
    glob: "search",
    grep_search: "search",
    search_file_content: "search",
    list_directory: "search",
    read_many_files: "search",
    invoke_agent: "agent",
  },
  path: ["file_path", "absolute_path", "dir_path", "path"],
  content: ["content"],
  old: ["old_string"],
  new: ["new_string"],
};

export function geminiRequest(name: unknown, input: unknown): ToolRequest {
  const request = toolRequest(DIALECT, asText(name) ?? "unknown", input);
  const { allow_multiple, expected_replacements, dir_path } = asObject(input) ?? {};
  if (request.kind === "shell") return { ...request, directory: asText(dir_path) };
  for (const replacement of request.edits?.[0]?.replacements ?? [])
    replacement.all =
      allow_multiple === true || (typeof expected_replacements === "number" && expected_replacements > 1);
  // Its patterns are files to read, which guard rules must see.
  const named = name === "read_many_files" ? asObject(input)?.include : undefined;
  return Array.isArray(named)
    ? { ...request, kind: "read", paths: named.flatMap((path) => asText(path) ?? []) }
    : request;
}

/** What a result says. A failing command is a success to Gemini; only a line near the end of its text tells. */
export function resultOf({ kind }: ToolRequest, text: string | undefined): { output?: string; exit_code?: number } {
  // An edit's result repeats the code.
  if (kind === "edit") return { output: text?.split(" Here is the updated code:", 1)[0] };
  if (kind !== "shell" || !text) return { output: text };
  const lines = text
    .replace(/^<untrusted_context>\n/, "")
    .replace(/\n<\/untrusted_context>$/, "")
    .split("\n");
  let exit_code: number | undefined;
  // From the last of Gemini's own lines to the first, so that a command which prints such a line is not believed twice.
  for (const label of ["Process Group PGID", "Background PIDs", "Signal", "Exit Code"]) {
    if (!lines.at(-1)?.startsWith(`${label}: `)) continue;
    const code = /^Exit Code: (-?\d{1,10})$/.exec(lines.pop() ?? "")?.[1];
    if (code) exit_code = Number(code);
  }
  return { output: lines.join("\n").replace(/^Output: (?:\(empty\)$)?/, ""), exit_code };
}
