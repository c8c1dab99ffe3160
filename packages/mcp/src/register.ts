// The part of MCP that `init` and `uninstall` need. It does not load the SDK.
import { dirname, join } from "node:path";
import {
  changeFile,
  type Feature,
  type FileChange,
  HOSTS,
  type Host,
  readJson,
  type Scope,
  setJson,
  Unreadable,
} from "@tracenote/connector";
import { type Env, userHome } from "@tracenote/state";

const NAME = "tracenote";
const ENTRY = { command: "tracenote", args: ["mcp"] };
const TOML_TABLE = [
  "[mcp_servers.tracenote]",
  'command = "tracenote"',
  'args = ["mcp"]',
  'env_vars = ["TRACENOTE_HOME", "XDG_STATE_HOME"]',
  "",
];
const TOML_HEADER = /^[ \t]*\[mcp_servers\.["']?tracenote["']?\]/m;

/** `init --mcp` lists the server in each host's settings, and `uninstall` takes it out. */
export const mcpFeature: Feature = {
  name: "mcp",
  initFlags: { "--mcp": "also register `tracenote mcp`, so that agents can ask about the team's work" },
  setUp: ({ runtime, scope, hosts, flags }) =>
    flags.mcp ? changeAll(hosts, scope, runtime.env, addToJson, addToToml) : [],
  tearDown: ({ env }, scope) => changeAll(HOSTS, scope, env, removeFromJson, removeFromToml),
};

type Edit = (text: string) => string | undefined;

function changeAll(hosts: readonly Host[], scope: Scope, env: Env, editJson: Edit, editToml: Edit): FileChange[] {
  const paths = new Set(hosts.flatMap((host) => serverListOf(host, scope, env) ?? []));
  return [...paths].map((path) => changeFile(path, path.endsWith(".toml") ? editToml : editJson));
}

/** The file in which a host looks for MCP servers. In a repo, Copilot CLI and Claude Code read the same one. */
function serverListOf(host: Host, scope: Scope, env: Env): string | undefined {
  const hookFile = host.hookFile(scope, env).path;
  switch (host.name) {
    case "claude":
      return scope.kind === "repo"
        ? join(scope.root, ".mcp.json")
        : join(env.CLAUDE_CONFIG_DIR || userHome(env), ".claude.json");
    case "copilot":
      return scope.kind === "repo"
        ? join(scope.root, ".mcp.json")
        : join(dirname(dirname(hookFile)), "mcp-config.json");
    case "codex":
      return join(dirname(hookFile), "config.toml");
    case "gemini":
      return hookFile;
    default:
      return undefined;
  }
}

function serversIn(text: string): Record<string, unknown> {
  const { mcpServers = {} } = readJson(text);
  if (typeof mcpServers === "object" && mcpServers && !Array.isArray(mcpServers)) return { ...mcpServers };
  throw new Unreadable('"mcpServers" must be an object.');
}

/** An entry that is already there may be the person's own, and stays as it is. */
function addToJson(text: string): string {
  return NAME in serversIn(text) ? text : setJson(text, ["mcpServers", NAME], ENTRY);
}

function removeFromJson(text: string): string | undefined {
  if (!text.includes(`"${NAME}"`)) return text;
  const { [NAME]: ours, ...others } = serversIn(text);
  if (!ours) return text;
  const rest = setJson(text, Object.keys(others).length > 0 ? ["mcpServers", NAME] : ["mcpServers"], undefined);
  return /^\s*\{\s*\}\s*$/.test(rest) ? undefined : rest;
}

const eolOf = (text: string) => (text.includes("\r\n") ? "\r\n" : "\n");

function addToToml(text: string): string {
  if (TOML_HEADER.test(text)) return text;
  if (/^[ \t]*(?:mcp_servers[ \t]*=|(?:mcp_servers\.)?tracenote[ \t]*[=.])/m.test(text)) {
    throw new Unreadable(
      "It lists MCP servers inline, where a table cannot be added; write them as [mcp_servers.name] tables.",
    );
  }
  const eol = eolOf(text);
  return `${text}${text && (text.endsWith("\n") ? eol : eol + eol)}${TOML_TABLE.join(eol)}`;
}

/** Only a table that is still as it was written, with nothing added below it. */
function removeFromToml(text: string): string | undefined {
  const eol = eolOf(text);
  const [before = "", after] = text.split(TOML_TABLE.join(eol));
  if (after === undefined || !/^(?:\s*#.*)*\s*(?:\[|$)/.test(after)) return text;
  return before.replace(/(\r?\n)\r?\n$/, "$1") + after || undefined;
}
