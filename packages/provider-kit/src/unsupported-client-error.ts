/** `watch()` was given something that no provider knows. */
export class UnsupportedClientError extends TypeError {
  override readonly name = "UnsupportedClientError";
}
