import type { ToolRequest } from "../host.js";
import { asObject, asText } from "../payload.js";
import { type ToolDialect, toolRequest } from "../tool-request.js";

// Codex reads and searches through its shell.
const DIALECT: ToolDialect = {
  kinds: { Bash: "shell", apply_patch: "edit", view_image: "read", spawn_agent: "agent" },
  path: ["path"],
  content: [],
  old: [],
  new: [],
};

/** The transcript has the names that the model used. Hooks call each of these `Bash`. */
const SHELLS = /^(?:exec_command|shell|shell_command|container\.exec)$/;

export function codexRequest(name: unknown, input: unknown): ToolRequest {
  // Hooks join a tool's namespace to its name with nothing between.
  const tool = (asText(name) ?? "unknown").replace(/^collaboration(?=[a-z])/, "");
  if (!SHELLS.test(tool)) return toolRequest(DIALECT, tool, input);
  const { cmd, command } = asObject(input) ?? {};
  return toolRequest(DIALECT, "Bash", { command: commandText(cmd ?? command) });
}

/** A command is text, or the words that start it, as in `bash -lc <text>`. */
function commandText(command: unknown): string | undefined {
  if (!Array.isArray(command)) return asText(command);
  const words = command.filter((word) => typeof word === "string");
  return /^-(?:l?c|Command)$/.test(words.at(-2) ?? "") ? words.at(-1) : words.join(" ");
}

const HEADER =
  /^(?:(?:Chunk ID|Exit code|Wall time|Process \w+|Original token count|Total output lines|Script \w+)[^\n]{0,100}\n){1,6}Output:\n/;

/** Results start with a few lines about the run. */
export function splitResult(text: string | undefined): { header?: string; output?: string; exit_code?: number } {
  const header = HEADER.exec(text ?? "")?.[0];
  const code = header && /(?:Exit code:|exited with code) (-?\d{1,10})/.exec(header)?.[1];
  return { header, output: text?.slice(header?.length), exit_code: code ? Number(code) : undefined };
}
