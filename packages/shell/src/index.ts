export { isAmong } from "./is-among.js";
export { parseCommands } from "./parse-commands.js";
export { readPaths } from "./read-paths.js";
export { type Dialect, programName, type Redirect, type SimpleCommand, within } from "./simple-command.js";
export { type Arguments, GIT_OPTIONS, optionValue, splitOptions } from "./split-options.js";
export { type WrittenPath, writtenPaths } from "./written-paths.js";
