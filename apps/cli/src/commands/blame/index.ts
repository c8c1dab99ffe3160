export { addBlameCommands } from "./add-blame-commands.js";
