import type { PlannedEdit, ToolRequest } from "../host.js";
import { asObject, asObjects, asText } from "../payload.js";
import { type ToolDialect, toolRequest } from "../tool-request.js";

const DIALECT: ToolDialect = {
  kinds: {
    run_in_terminal: "shell",
    runTerminalCommand: "shell",
    read_file: "read",
    create_file: "edit",
    createFile: "edit",
    editFiles: "edit",
    replace_string_in_file: "edit",
    multi_replace_string_in_file: "edit",
    insert_edit_into_file: "edit",
    edit_notebook_file: "edit",
    apply_patch: "edit",
    grep_search: "search",
    file_search: "search",
    semantic_search: "search",
    list_dir: "search",
    runSubagent: "agent",
  },
  path: ["filePath", "path"],
  content: ["content"],
  old: ["oldString"],
  new: ["newString"],
};

export function vscodeRequest(name: string, input: unknown): ToolRequest {
  const request = toolRequest(DIALECT, name, input);
  if (request.kind !== "edit" || request.edits) return request;

  // Two tools take a list, and may name a file more than once.
  const { replacements, files } = asObject(input) ?? {};
  const named = Array.isArray(files) ? files.flatMap((file) => asText(file) ?? []) : [];
  const edits = new Map<string, PlannedEdit>(named.map((path) => [path, { path }]));
  for (const edit of asObjects(replacements).flatMap((part) => toolRequest(DIALECT, name, part).edits ?? [])) {
    const earlier = edits.get(edit.path)?.replacements;
    if (earlier) earlier.push(...(edit.replacements ?? []));
    else edits.set(edit.path, edit);
  }
  return { ...request, paths: [...edits.keys()], edits: [...edits.values()] };
}
