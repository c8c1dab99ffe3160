import { type Command, Option } from "commander";
import { positiveNumber } from "../insights/parse-flags.js";

export function addPolicyCommands(program: Command): void {
  const policy = program.command("policy").description("explain, list and approve guard rules");
  policy
    .command("check")
    .description("explain what the rules make of a command, an edit or a read; nothing is run")
    .argument("[command]", "a shell command line, in quotes")
    .addOption(new Option("--edit <file>", "an edit of this file").conflicts("read"))
    .option("--read <file>", "a read of this file")
    .option("--json", "print JSON")
    .showHelpAfterError('Put the command in quotes, as in `tracenote policy check "git push --force"`.')
    .action(async (command, flags) => (await import("./check.js")).check(command, flags));
  policy
    .command("list", { isDefault: true })
    .description("list the rules in force")
    .option("--json", "print JSON")
    .action(async (flags) => (await import("./list.js")).list(flags));
  policy
    .command("approve")
    .description("let this repo's checks run on your machine")
    .argument("[command]", "a check's exact command (default: ask about each)")
    .action(async (command) => (await import("./approve.js")).approve(command));
  policy
    .command("revoke")
    .description("take an approval back")
    .argument("[command]", "a check's exact command (default: all of this repo's checks)")
    .action(async (command) => (await import("./approve.js")).revoke(command));
  policy
    .command("test-alert")
    .description("send a test alert to each of your channels")
    .action(async () => (await import("./test-alert.js")).testAlert());
  policy
    .command("schema")
    .description("print the JSON Schema of .tracenote/config.json")
    .option("--user", "of your own config.json instead")
    .action(async ({ user }) => {
      process.stdout.write((await import("../../check.js")).configJsonSchema(user ? "user" : "repo"));
    });

  program
    .command("audit")
    .description("list sessions, prompts, tool calls, results and decisions, oldest first")
    .option("--user <name>", "git's user.name or user.email")
    .option("--file <path>", "a file, a folder or a glob")
    .option("--session <id>", "an id or its first characters")
    .option("--tool <name>", "such as Bash, or a kind: shell, read, edit, search or agent")
    .option("--type <types>", "such as decision, or prompt,tool_call")
    .option("--since <time>", "an age such as 2h or 7d, or a date")
    .option("--until <time>", "likewise")
    .option("--here", "only sessions in this checkout")
    .option("--limit <count>", "only the latest (default: 100 for a table in a terminal, else all)", positiveNumber)
    .addOption(new Option("--format <format>").choices(["table", "jsonl", "csv", "json"]).default("table"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }))
    .action(async (flags) => (await import("./audit.js")).audit(flags));
}
