import { type Command, Option } from "commander";
import { addServeCommands } from "./add-serve-commands.js";
import { portNumber } from "./parse-flags.js";

const SERVER_STORE = "read a server's store, a SQLite file or a ClickHouse URL, not this machine's traces";

export function addInsightCommands(program: Command): void {
  program
    .command("ui")
    .description("open the viewer in a browser")
    .option("--port <number>", "on 127.0.0.1 (default: 4711, or any free port if that is taken)", portNumber)
    .option("--no-open", "only print the address")
    .action(async (flags) => (await import("./ui.js")).ui(flags));

  program
    .command("stats")
    .description("sum up tokens, cost, latency and tool failures")
    .addOption(new Option("--by <group>").choices(["day", "model", "user", "tool", "host"]).default("day"))
    .addOption(new Option("--format <format>").choices(["table", "json", "csv"]).default("table"))
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }))
    .option("--since <time>", "an age such as 2h or 7d, or a date")
    .option("--until <time>", "likewise")
    .option("--host <name>", "such as copilot or claude")
    .option("--user <name>", "git's user.name")
    .option("--store <place>", SERVER_STORE)
    .action(async (flags) => (await import("./stats.js")).stats(flags));

  program
    .command("review")
    .description("tell whether a trace's work went well")
    .argument("[id]", "an id or its first characters (default: the latest trace)")
    .option(
      "--model [name]",
      "also ask a model, which is sent an outline of the trace (default: TRACENOTE_REVIEW_MODEL)",
    )
    .addOption(new Option("--endpoint <url>", "that model's OpenAI-compatible API").env("TRACENOTE_REVIEW_ENDPOINT"))
    .option("--store <place>", SERVER_STORE)
    .option("--json", "print JSON")
    .action(async (id, flags) => (await import("./review.js")).review(id, flags));

  addServeCommands(program);
}
