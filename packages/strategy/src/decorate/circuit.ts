/** Later releases may add states. */
export type CircuitState = "closed" | "open" | "half-open";

/** Tells how a call went: `true` well, `false` badly, `undefined` in a way that says neither. */
export type Report = (isHealthy: boolean | undefined) => void;

/** A breaker's state. It reads a monotonic clock when asked, and holds no timer. */
export interface Circuit {
  readonly state: () => CircuitState;
  /** Lets a call through, or gives the milliseconds to wait before asking again. */
  readonly admit: () => Report | number;
}

export function createCircuit(threshold: number, resetMs: number): Circuit {
  let failures = 0;
  let probeAt = 0;
  let isProbing = false;
  /** Goes up when the circuit opens and with each probe, so that a late result changes nothing. */
  let era = 0;

  return {
    state: () =>
      failures < threshold ? "closed" : performance.now() < probeAt ? "open" : "half-open",
    admit() {
      if (failures >= threshold) {
        // Should the probe under way fail, `resetMs` is the least that there will be to wait.
        if (isProbing) return resetMs;
        const left = probeAt - performance.now();
        if (left > 0) return Math.ceil(left);
        isProbing = true;
        era++;
      }
      const admitted = era;
      return (isHealthy) => {
        if (admitted !== era) return;
        isProbing = false;
        if (isHealthy) failures = 0;
        else if (isHealthy === false && ++failures >= threshold) {
          probeAt = performance.now() + resetMs;
          era++;
        }
      };
    },
  };
}
