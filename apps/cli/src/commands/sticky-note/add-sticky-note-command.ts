import type { Command } from "commander";

export function addStickyNoteCommand(program: Command): void {
  program
    .command("sticky-note")
    .description("bring in Sticky Note's threads, claims, audit logs and settings")
    .argument("[path]", "its folder, one of its files, or a repo that has its data branch (default: this repo)")
    .option("--json", "print JSON")
    .action(async (path, flags) => (await import("./import-command.js")).importCommand(path, flags));
}
