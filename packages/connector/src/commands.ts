export { addConnectorCommands } from "./commands/add-connector-commands.js";
export { flushCommand } from "./commands/flush-command.js";
export { parseHosts } from "./commands/install-commands.js";
