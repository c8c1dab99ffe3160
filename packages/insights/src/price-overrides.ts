// Also an entry point of its own, so that reading the user's settings does not load the price list.
import * as z from "zod";

const perMillion = z.number().nonnegative();

/**
 * The `prices` key of the user's config.json: US dollars per million tokens.
 * A key is `model` or `provider/model`, and may end in `*`. A missing cache price is the input price.
 */
export const priceOverridesSchema = z.record(
  z.string(),
  z.strictObject({
    input: perMillion,
    output: perMillion,
    cache_read: perMillion.optional(),
    cache_write: perMillion.optional(),
  }),
);

export type PriceOverrides = z.infer<typeof priceOverridesSchema>;

/** What pricing adds to the config files. */
export const priceConfigShapes = { user: { prices: priceOverridesSchema.optional() } };
