export { addInsightCommands } from "./add-insight-commands.js";
