/** A failure whose message says what happened and what to do next. */
export class UserError extends Error {
  override name = "UserError";
}
