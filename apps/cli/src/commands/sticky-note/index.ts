export { addStickyNoteCommand } from "./add-sticky-note-command.js";
