// Runs the built CLI.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makePerson } from "../../../scripts/scratch/person.mjs";

const OURS = { command: "tracenote", args: ["mcp"] };
const ALL = ["--hosts", "copilot,claude,codex,gemini"];

test("only `init --mcp` registers the server, and `uninstall` leaves nothing", () => {
  const person = makePerson();
  person.tracenote("init", ...ALL);
  expect(existsSync(join(person.repo, ".mcp.json"))).toBe(false);
  person.tracenote("init", "--mcp", ...ALL);
  for (const file of [".mcp.json", ".gemini/settings.json"])
    expect(JSON.parse(person.read(file)).mcpServers).toEqual({ tracenote: OURS });
  expect(person.read(".codex/config.toml")).toContain('[mcp_servers.tracenote]\ncommand = "tracenote"');
  person.tracenote("uninstall");
  expect(person.git("status", "--porcelain")).toBe("");
});

test("a person's own servers, comments and line ends are kept, however often it runs", () => {
  const person = makePerson();
  const files = {
    ".mcp.json":
      '{\r\n  // Ours.\r\n  "mcpServers": {\r\n    "db": {\r\n      "command": "db"\r\n    }\r\n  }\r\n}\r\n',
    ".codex/config.toml": '# Ours.\r\n[mcp_servers.db]\r\ncommand = "db"\r\n',
  };
  const contents = () => Object.keys(files).map(person.read);
  for (const [file, text] of Object.entries(files)) person.write(file, text);
  person.tracenote("init", "--mcp", ...ALL);
  const once = contents();
  for (const text of once) expect(text).toMatch(/Ours.*db.*tracenote/s);
  person.tracenote("init", "--mcp", ...ALL);
  expect(contents()).toEqual(once);
  person.tracenote("uninstall");
  expect(contents()).toEqual(Object.values(files));
});

test("a list of servers that cannot be read is named and left alone", () => {
  const person = makePerson();
  person.write(".mcp.json", '{"mcpServers": []}');
  const { stdout, stderr } = person.run(["init", "--mcp"]);
  expect(stdout + stderr).toContain('"mcpServers" must be an object');
  expect(person.read(".mcp.json")).toBe('{"mcpServers": []}');
});
