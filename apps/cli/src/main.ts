import { addConnectorCommands } from "@tracenote/connector/commands";
import { runCommand } from "@tracenote/terminal";
import { Command } from "commander";
import { addBlameCommands } from "./commands/blame/index.js";
import { addHistoryCommands } from "./commands/history/index.js";
import { addInsightCommands } from "./commands/insights/index.js";
import { addMcpCommand } from "./commands/mcp/index.js";
import { addPolicyCommands } from "./commands/policy/index.js";
import { addStickyNoteCommand } from "./commands/sticky-note/index.js";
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
addBlameCommands(program);
addMcpCommand(program);
addPolicyCommands(program.commandsGroup("Guard:"));
const importing = program.commandsGroup("Move in:").command("import").description("bring in what other tools recorded");
addHistoryCommands(importing);
addStickyNoteCommand(importing);
await runCommand(() => program.parseAsync());
