export interface Span {
  start: number;
  end: number;
}

export interface TimeScale {
  /** Where a time falls, from 0 to 1; outside that for a time that is out of view. */
  place(ms: number): number;
  ticks: { ms: number; at: number }[];
  /** The pauses that are drawn short. */
  pauses: { ms: number; at: number; width: number }[];
}

const MIN_PAUSE_MS = 30_000;
const PAUSE_SHARE = 0.02;
const TICKS = 4;
const MAX_WHOLE_ROWS = 200;
const BLOCK_ROWS = 25;
const ROUND_MS = [
  1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 15e3, 3e4, 6e4, 12e4, 3e5, 6e5, 9e5, 18e5, 36e5, 72e5,
];

/**
 * The stretch of time to draw while row `first` is at the top. A long trace would be a column of slivers, so there the
 * timeline follows the scroll, a block of rows at a time.
 */
export function spanAround(rows: readonly (Span & { children: unknown[] })[], first: number, count: number): Span {
  if (rows.length <= MAX_WHOLE_ROWS) {
    return { start: Math.min(0, ...rows.map(({ start }) => start)), end: Math.max(0, ...rows.map(({ end }) => end)) };
  }
  const from = Math.floor(Math.min(first, rows.length - 1) / BLOCK_ROWS) * BLOCK_ROWS;
  const near = rows.slice(from, from + BLOCK_ROWS + count);
  // A parent may last long after the rows in view.
  const ends = near.map(({ start, end, children }) => (children.length > 0 ? start : end));
  return { start: Math.min(...near.map(({ start }) => start)), end: Math.max(...ends) };
}

/** Lays `view` along the timeline. Long pauses in which no step ran, such as lunch between two prompts, are drawn short. */
export function timeScale(view: Span, steps: readonly Span[]): TimeScale {
  const busy = busyStretches(view, steps);
  const busyMs = Math.max(
    1,
    busy.reduce((sum, { start, end }) => sum + end - start, 0),
  );
  const pauseMs = Math.min(MIN_PAUSE_MS, busyMs * Math.min(PAUSE_SHARE, 0.2 / busy.length));
  const length = busyMs + pauseMs * (busy.length - 1);
  let drawn = 0;
  const stretches = busy.map((span) => {
    const from = drawn;
    drawn += span.end - span.start + pauseMs;
    return { ...span, from };
  });

  function place(ms: number): number {
    const { start, end, from } = stretches.findLast((span) => span.start <= ms) ?? { ...view, from: 0 };
    return (from + (ms <= view.end ? Math.min(ms, end) : ms) - start) / length;
  }
  const pauses = stretches.slice(1).map(({ start, from }, i) => ({
    ms: start - (busy[i]?.end ?? 0),
    at: (from - pauseMs) / length,
    width: pauseMs / length,
  }));

  const interval = ROUND_MS.find((ms) => ms * TICKS >= busyMs) ?? Math.ceil(busyMs / TICKS / 36e5) * 36e5;
  const ticks: TimeScale["ticks"] = [];
  for (const { start, end } of busy) {
    for (let i = 0; i <= TICKS; i++) {
      const ms = (Math.ceil(start / interval) + i) * interval;
      const at = place(ms);
      if (ms <= end && at < 0.88 && at - (ticks.at(-1)?.at ?? -1) > 0.16) ticks.push({ ms, at });
    }
  }
  return { place, ticks, pauses };
}

function busyStretches(view: Span, steps: readonly Span[]): Span[] {
  const inView = steps
    .filter(({ start, end }) => end >= view.start && start <= view.end)
    .sort((a, b) => a.start - b.start);
  let last = { start: view.start, end: view.start };
  const stretches = [last];
  for (const { start, end } of [...inView, { start: view.end, end: view.end }]) {
    if (start - last.end > MIN_PAUSE_MS) {
      last = { start, end };
      stretches.push(last);
    }
    last.end = Math.min(Math.max(last.end, end), view.end);
  }
  return stretches;
}
