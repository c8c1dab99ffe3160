/** Allows for the time that a push takes, and for clocks that are nearly right. */
const TOLERANCE_MS = 2 * 60_000;

/**
 * How far a teammate's clock is ahead of this one. A commit is pushed as soon as it is written, so it was really
 * written between the last look at the remote and now. The earlier estimate stands if it agrees with that.
 */
export function estimateSkew(writtenAt: number, lastLookAt: number | undefined, now: number, earlier = 0): number {
  const least = writtenAt - now;
  const most = lastLookAt === undefined ? Number.POSITIVE_INFINITY : writtenAt - Math.min(lastLookAt, now);
  const fitting = [0, earlier].find((skew) => skew >= least - TOLERANCE_MS && skew <= most + TOLERANCE_MS);
  if (fitting !== undefined) return fitting === 0 && earlier >= least && earlier <= most ? earlier : fitting;
  return least > 0 ? least : most;
}
