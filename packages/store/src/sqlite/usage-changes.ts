import { MEASURES } from "../core/tally-usage.js";
import type { PackedTally } from "../core/trace-row.js";
import type { Connection, SqlValue } from "./connection.js";

/** The kind of the sums over all tools together, which spare most groupings the reading of each tool's. */
export const ALL_TOOLS = "tools";

const KEY = ["host", "user", "hour", "kind", "provider", "model", "tool", "band"];
const COLUMNS = [...KEY, ...MEASURES];
const ADD = `INSERT INTO usage (${COLUMNS.join()}) VALUES (${COLUMNS.map(() => "?").join()})
  ON CONFLICT DO UPDATE SET ${MEASURES.map((name) => `${name} = ${name} + excluded.${name}`).join()}`;
const DROP_IF_EMPTY = `DELETE FROM usage WHERE ${KEY.map((name) => `${name} = ?`).join(" AND ")} AND count = 0`;

/** Gathers what a transaction adds to the hourly sums and takes from them, to write each sum once. */
export class UsageChanges {
  readonly #changes = new Map<string, { key: SqlValue[]; amounts: number[] }>();

  add(host: string, user: string, tallies: readonly PackedTally[], sign: 1 | -1): void {
    for (const [hour, kind, provider, model, tool, band, ...amounts] of tallies) {
      this.#change([host, user, hour, kind, provider, model, tool, band], amounts, sign);
      if (kind === "tool") this.#change([host, user, hour, ALL_TOOLS, provider, model, "", band], amounts, sign);
    }
  }

  #change(key: SqlValue[], amounts: number[], sign: 1 | -1): void {
    const id = key.join("\0");
    const before = this.#changes.get(id)?.amounts;
    this.#changes.set(id, { key, amounts: amounts.map((amount, i) => (before?.[i] ?? 0) + sign * amount) });
  }

  write(db: Connection): void {
    for (const { key, amounts } of this.#changes.values()) {
      if (amounts.some(Boolean)) db.run(ADD, [...key, ...amounts]);
      if ((amounts[0] ?? 0) < 0) db.run(DROP_IF_EMPTY, key);
    }
  }
}
