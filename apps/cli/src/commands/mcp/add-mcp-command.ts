import type { Command } from "commander";

export function addMcpCommand(program: Command): void {
  program
    .command("mcp")
    .description("serve threads, attribution and traces to an agent, over MCP on stdio")
    .option("--repo <folder>", "the repo to answer about (default: the current folder)")
    .action(async (flags) => (await import("./serve-mcp.js")).serveMcpCommand(flags));
}
