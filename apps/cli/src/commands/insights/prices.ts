import type { PriceOverrides } from "@tracenote/insights";
import { printableLine } from "@tracenote/redact";
import { readSettings } from "../../settings.js";

/** The user's own prices. A mistake in the config is said, since it may be why a figure looks wrong. */
export function readPrices(): PriceOverrides | undefined {
  const { user, problems } = readSettings();
  for (const problem of problems) console.error(printableLine(problem));
  return (user as { prices?: PriceOverrides }).prices;
}
