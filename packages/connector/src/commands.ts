export { addConnectorCommands } from "./commands/add-connector-commands.js";
export { parseHosts } from "./commands/install-commands.js";
