import type { Connection } from "./connection.js";

export const SLOTS_PER_MS = 1024;
/** The year 2248, with room to spare below 2^53. */
const LAST_MS = 2 ** 43 - 2 ** 24;

/** The first row id for traces that start at this time. */
export function firstSlot(ms: number): number {
  return Math.min(Math.max(ms, 0), LAST_MS) * SLOTS_PER_MS;
}

/** Hands out free row ids for start times given in rising order. A full millisecond spills into the next. */
export function slotAllocator(db: Connection): (ms: number) => number {
  const [[highest] = [null]] = db.rows<[number | null]>("slot", "SELECT max(slot) AS slot FROM traces");
  let last = -1;
  return (ms) => {
    let slot = Math.max(firstSlot(ms), last + 1);
    // Traces mostly arrive in order, past all that is stored.
    while (highest !== null && slot <= highest) {
      const end = (Math.floor(slot / SLOTS_PER_MS) + 1) * SLOTS_PER_MS;
      const sql = "SELECT slot FROM traces WHERE slot >= ? AND slot < ? ORDER BY slot DESC LIMIT 1";
      const [taken] = db.rows<[number]>("slot", sql, [slot, end]);
      if (taken) slot = taken[0] + 1;
      if (slot < end) break;
    }
    last = slot;
    return slot;
  };
}
