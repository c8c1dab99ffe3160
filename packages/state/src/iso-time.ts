const DAY_MS = 86_400_000;

const pad = (value: number, digits = 2) => String(value).padStart(digits, "0");
const isLeap = (year: number) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** `new Date(ms).toISOString()` for a time since 1970. A process's first such call loads the time zone, which a hook cannot spare. */
export function isoTime(ms: number): string {
  let day = Math.floor(ms / DAY_MS);
  const time = ms - day * DAY_MS;
  let year = 1970;
  for (; day >= (isLeap(year) ? 366 : 365); year++) day -= isLeap(year) ? 366 : 365;
  let month = 1;
  for (const length of [31, isLeap(year) ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30]) {
    if (day < length) break;
    day -= length;
    month++;
  }
  const clock = [time / 3_600_000, (time / 60_000) % 60, (time / 1000) % 60].map((part) => pad(Math.floor(part)));
  return `${year}-${pad(month)}-${pad(day + 1)}T${clock.join(":")}.${pad(time % 1000, 3)}Z`;
}
