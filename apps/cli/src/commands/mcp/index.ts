export { addMcpCommand } from "./add-mcp-command.js";
