/** Adds up those that are numbers. If none is, the sum is not known either. */
export function sumCounts(...counts: unknown[]): number | undefined {
  let sum: number | undefined;
  for (const count of counts) if (typeof count === "number") sum = (sum ?? 0) + count;
  return sum;
}
