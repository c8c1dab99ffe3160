let second = Number.NaN;
let prefix = "";

/** `new Date(ms).toISOString()`, which is slow enough to show in the cost of a trace, worked out once a second. */
export function isoTime(ms: number): string {
  const fraction = ms % 1000;
  if (ms - fraction !== second) {
    second = ms - fraction;
    prefix = new Date(second).toISOString().slice(0, -4);
  }
  return `${prefix}${fraction < 10 ? "00" : fraction < 100 ? "0" : ""}${fraction}Z`;
}
