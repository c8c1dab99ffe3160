export { addTraceCommands } from "./add-trace-commands.js";
