/** The database was written by a later release. Nothing in it has been changed. */
export class NewerFormatError extends Error {
  override name = "NewerFormatError";

  constructor(place: string, found: number, supported: number) {
    super(
      `${place} was written by a newer Tracenote (database format ${found}; this release reads up to ${supported}). ` +
        "It was left as it is. Upgrade Tracenote to open it.",
    );
  }
}
