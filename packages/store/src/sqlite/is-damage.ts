import { errorCode } from "@tracenote/state";

const DAMAGE =
  /malformed|corrupt|not a database|no such (table|column)|unsupported file format|vtable constructor|fts5/i;

/** Whether an error says that the database's content is wrong, rather than that it is busy or that the disk is full. */
export function isDamage(error: unknown): boolean {
  // Stored JSON that no longer parses.
  if (error instanceof SyntaxError) return true;
  // The code is missing from errors raised while rows are read.
  return /^SQLITE_(CORRUPT|NOTADB|CONSTRAINT)/.test(errorCode(error) ?? "") || DAMAGE.test(String(error));
}
