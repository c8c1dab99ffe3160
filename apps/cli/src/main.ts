import { addConnectorCommands } from "@tracenote/connector/commands";
import { runCommand } from "@tracenote/terminal";
import { Command } from "commander";
import { addHistoryCommands } from "./commands/history/index.js";
import { addInsightCommands } from "./commands/insights/index.js";
import { addPolicyCommands } from "./commands/policy/index.js";
import { addTeamCommands } from "./commands/team/index.js";
import { addTraceCommands } from "./commands/traces/index.js";
import { features, runtime } from "./runtime.js";

declare const VERSION: string;

const program = new Command("tracenote")
  .description("Records what AI agents do, and warns before their edits collide.")
  .version(VERSION);

addConnectorCommands(program.commandsGroup("Set up:"), runtime, features);
addTraceCommands(program.commandsGroup("Read:"));
addInsightCommands(program);
addTeamCommands(program.commandsGroup("Team:"));
addPolicyCommands(program.commandsGroup("Guard:"));
addHistoryCommands(
  program.commandsGroup("Move in:").command("import").description("bring in what other tools recorded"),
);
await runCommand(() => program.parseAsync());
