export { addTeamCommands } from "./add-team-commands.js";
