export { addHistoryCommands } from "./add-history-commands.js";
