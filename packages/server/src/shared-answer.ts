/** Lets callers share one call of `load`: the one under way, or one that ended less than `maxAgeMs` ago. */
export function sharedAnswer<T>(load: () => Promise<T>): (maxAgeMs: number) => Promise<T> {
  let latest: { answer: Promise<T>; endedAt: number } | undefined;
  return (maxAgeMs) => {
    if (latest && performance.now() - latest.endedAt < maxAgeMs) return latest.answer;
    const call = { answer: load(), endedAt: Infinity };
    latest = call;
    call.answer.then(
      () => (call.endedAt = performance.now()),
      () => (call.endedAt = -Infinity),
    );
    return call.answer;
  };
}
