import { Command } from "commander";
import { addInsightCommands } from "./commands/insights/index.js";

const program = new Command("tracenote");
addInsightCommands(program);
await program.parseAsync();
