import type { Command } from "commander";

export function addHistoryCommands(program: Command): void {
  program
    .command("history")
    .description("turn the transcripts that your agents have kept into traces")
    .option("--hosts <list>", "only these, such as claude,codex (default: all)")
    .option("--since <time>", "only sessions active since an age such as 30d, or a date")
    .option("--send", "also send them to your endpoint; without this they stay on this machine")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./import-history.js")).importHistoryCommand(flags));
}
