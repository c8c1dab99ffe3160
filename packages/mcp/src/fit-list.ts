/** Hosts cut a larger result, or move it to a file. */
const RESULT_BYTES = 16_000;

/** The first items that fit in `share` of one result, and how many were left out. The very first is always kept. */
export function fitList<Item>(items: readonly Item[], { limit = items.length, share = 1 } = {}) {
  let room = RESULT_BYTES * share;
  const wanted = items.slice(0, limit);
  const firstOut = wanted.findIndex((item, i) => {
    room -= Buffer.byteLength(JSON.stringify(item)) + 1;
    return room < 0 && i > 0;
  });
  const kept = firstOut < 0 ? wanted : wanted.slice(0, firstOut);
  return { kept, omitted: items.length - kept.length || undefined };
}
