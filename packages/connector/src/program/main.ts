// The entry of every other command of `tracenote-connector`.
import { stateHome } from "@tracenote/state";
import { runCommand } from "@tracenote/terminal";
import { Command } from "commander";
import { addConnectorCommands } from "../commands/add-connector-commands.js";
import { check } from "./check.js";

declare const VERSION: string;
declare const CHECKER_VERSION: string;

const name = "tracenote-connector";
const program = new Command(name).description("Records coding-agent sessions through their hooks.").version(VERSION);
addConnectorCommands(program, () => ({
  name,
  home: stateHome(),
  env: process.env,
  checker: { version: CHECKER_VERSION, check },
  features: [],
}));
await runCommand(() => program.parseAsync());
