import { append } from "./timeline.js";

/** One thing, as hooks told it, as the transcript has it, or both. */
export interface Sighting<Item> {
  hooked?: Item;
  copied?: Item;
}

/**
 * Pairs what hooks told with the transcript's account of the same things. Items with one key pair in order.
 * Where the transcript has more, those from before `hookedSince` stay single: they happened before the install.
 */
export function align<Item extends { at: number }>(
  hooked: readonly Item[],
  copied: readonly Item[],
  keyOf: (item: Item) => string,
  hookedSince: number,
): Sighting<Item>[] {
  const ours = new Map<string, Item[]>();
  const theirs = new Map<string, Item[]>();
  for (const item of hooked) append(ours, keyOf(item), item);
  for (const item of copied) append(theirs, keyOf(item), item);

  const sightings: Sighting<Item>[] = [];
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const told = ours.get(key) ?? [];
    const read = theirs.get(key) ?? [];
    const earlier = Math.max(0, Math.min(read.length - told.length, read.filter(({ at }) => at < hookedSince).length));
    const count = Math.max(read.length, earlier + told.length);
    for (let i = 0; i < count; i++) sightings.push({ hooked: told[i - earlier], copied: read[i] });
  }
  return sightings;
}
