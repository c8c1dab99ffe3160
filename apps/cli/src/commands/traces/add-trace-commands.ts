import { type Command, Option } from "commander";
import { age } from "../insights/parse-flags.js";

export function addTraceCommands(program: Command): void {
  program
    .command("list")
    .description("list traces, newest first")
    .argument("[text...]", "words to find in prompts, answers and steps")
    .option("--text <words>", "the same as the argument")
    .option("--host <name>", "such as copilot or claude")
    .addOption(new Option("--status <status>").choices(["running", "ok", "error"]))
    .option("--user <name>", "git's user.name")
    .option("--since <time>", "an age such as 2h or 7d, or a date")
    .option("--until <time>", "likewise")
    .option("--limit <count>", "how many (default: 30 in a terminal, else all)")
    .option("--json", "print JSON, without steps")
    .action(async (words, flags) => (await import("./list.js")).list(words, flags));

  program
    .command("show")
    .description("show one trace as a tree of steps")
    .argument("[id]", "an id or its first characters (default: the latest trace)")
    .option("--full", "also print each step's output")
    .option("--json", "print the whole trace as JSON")
    .action(async (id, flags) => (await import("./show.js")).show(id, flags));

  program
    .command("forget")
    .description("delete a session for good, and withdraw its thread from the remote")
    .argument("[id]", "an id or its first characters")
    .option("--older-than <age>", "every session that has been idle for longer, such as 180d", age)
    .action(async (id, flags) => (await import("./forget.js")).forget(id, flags));
}
