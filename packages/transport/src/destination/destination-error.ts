/** The settings do not describe a place that traces can be sent to. The message names the setting. */
export class DestinationError extends Error {
  override readonly name = "DestinationError";
}
