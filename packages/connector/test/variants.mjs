import fc from "fast-check";

/** Each copy of `value` with one of its parts replaced by one of `replace(part, key)`. */
export function* variants(value, replace) {
  if (typeof value !== "object" || value === null) return;
  for (const [key, part] of Object.entries(value)) {
    for (const other of [...replace(part, key), ...variants(part, replace)])
      yield Object.assign(structuredClone(value), { [key]: other });
  }
}

/** What no host should send. */
export const oddValue = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(undefined, "", -1, 1.5, 1e300, "__proto__", [null], { toString: 1 }),
);
