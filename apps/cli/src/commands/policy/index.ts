export { addPolicyCommands } from "./add-policy-commands.js";
