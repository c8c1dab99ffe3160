import { type Command, Option } from "commander";

export function addBlameCommands(program: Command): void {
  const run = async (file: string, flags: object) => (await import("./blame.js")).blame(file, flags);
  const blame = program
    .command("blame")
    .description("tell which agent thread wrote each line of a file, and why")
    .argument("<file>", "committed or not")
    .action(run);
  const alias = program
    .command("get-line-attribution")
    .description("the same as blame")
    .requiredOption("--file <file>", "committed or not")
    .action((flags) => run(flags.file, flags));

  for (const command of [blame, alias]) {
    command
      .option("-L, --lines <a-b>", "only these lines, counted from 1")
      .option("--rev <commit>", "the file as it is in this commit")
      .addOption(new Option("--format <format>").choices(["text", "json", "agent-trace"]).conflicts("json"))
      .option("--json", "print the ranges as JSON");
  }
}
