/** Counts what happened in the last so many milliseconds. Times are `performance.now()`'s. */
export interface WindowCounter {
  /** Returns the new count. */
  readonly add: (now: number, amount?: number) => number;
  readonly count: (now: number) => number;
}

/** A window is kept as this many slices at most, whatever the traffic. */
const SLICES = 100;

/**
 * @param roundsUp A slice is forgotten whole: by default with its first entry, so that nothing
 * older than the window counts, and otherwise with its last, so that nothing younger is missed.
 */
export function createWindowCounter(windowMs: number, roundsUp?: boolean): WindowCounter {
  const slices: { first: number; last: number; sum: number }[] = [];
  let total = 0;

  const count = (now: number): number => {
    for (let old; (old = slices[0]) && (roundsUp ? old.last : old.first) <= now - windowMs;) {
      total -= old.sum;
      slices.shift();
    }
    return total;
  };

  return {
    count,
    add(now, amount = 1) {
      total = count(now) + amount;
      const slice = slices.at(-1);
      if (slice && now - slice.first < windowMs / SLICES) {
        slice.last = now;
        slice.sum += amount;
      } else slices.push({ first: now, last: now, sum: amount });
      return total;
    },
  };
}
