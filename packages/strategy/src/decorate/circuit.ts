import { expectFunction, expectNumber, notify } from "@muster/internal";
import { CircuitOpenError } from "../errors/circuit-open-error.js";
import { declareState } from "./key-state.js";
import { DEFAULT_WINDOW_MS, readThreshold, type ThresholdOptions } from "./threshold.js";

/** Later releases may add states. */
export type CircuitState = "closed" | "open" | "half-open";

/** A breaker as a health check or an operator sees it. */
export interface Circuit {
  readonly state: CircuitState;
  /** Holds it open, with no probes, until `reset`. */
  readonly isolate: () => void;
  /** Closes it, and forgets every call so far. */
  readonly reset: () => void;
}

/** What `onStateChange` receives. */
export interface CircuitChange {
  readonly from: CircuitState;
  readonly to: CircuitState;
  /** If failures opened it: the last of them. For a slow call, that is a `TimeoutError`. */
  readonly error?: unknown;
}

export interface CircuitOptions extends ThresholdOptions {
  /**
   * How long it stays open before it lets one probe through, 0 or more. Default 30,000. If that probe
   * hangs for as long again, and at least a second, another goes. The first to end decides.
   */
  readonly resetMs?: number | undefined;
  /**
   * Called at each change of state. A breaker has no timer, so it turns `half-open` only at the next
   * call or read of `state`. What it throws changes nothing.
   */
  readonly onStateChange?: ((change: CircuitChange) => unknown) | undefined;
}

/** Reports a call: `true` for a success, `false` for a failure, `undefined` if it does not count. */
export type Report = (isHealthy: boolean | undefined, error?: unknown) => void;

/** A breaker's state. It reads a monotonic clock when asked, and holds no timer. */
export interface StateMachine {
  /** What the user gets. */
  readonly controls: Circuit;
  /** Lets a call through, if it may. */
  readonly admit: () => Report | undefined;
  /** The error for a call that may not. */
  readonly refusal: () => CircuitOpenError;
}

/** The shortest time that a probe gets, however short `resetMs` is, before another may go. */
const MIN_PROBE_MS = 1000;

export function createCircuit(strategy: string, options: CircuitOptions): StateMachine {
  const { resetMs = 30_000, onStateChange = () => undefined } = options;
  const startCounting = readThreshold(options);
  expectNumber("resetMs", resetMs);
  expectFunction("onStateChange", onStateChange);

  let current: CircuitState = "closed";
  let shouldOpen = startCounting();
  let lastError: unknown;
  let isIsolated = false;
  /** When the next probe may go. */
  let probeAt = 0;
  let newestProbe: Report | undefined;
  /** Goes up with each change, so that a call admitted before it changes nothing. */
  let generation = 0;
  let failedAt = -Infinity;
  const recentMs = Math.max(resetMs, options.windowMs ?? DEFAULT_WINDOW_MS);
  declareState(() => current !== "closed" || performance.now() - failedAt < recentMs);

  function move(to: CircuitState, why?: { error: unknown }): void {
    const from = current;
    current = to;
    generation++;
    lastError = undefined;
    failedAt = -Infinity;
    if (to === "open") probeAt = performance.now() + resetMs;
    if (to === "closed") shouldOpen = startCounting();
    if (from !== to) notify(onStateChange, { from, to, ...why });
  }

  function state(): CircuitState {
    if (current === "open" && !isIsolated && performance.now() >= probeAt) move("half-open");
    return current;
  }

  function call(): Report {
    const admitted = generation;
    return (isHealthy, error) => {
      if (admitted !== generation || isHealthy === undefined) return;
      if (!isHealthy) [lastError, failedAt] = [error, performance.now()];
      if (shouldOpen(!isHealthy)) move("open", { error: lastError });
    };
  }

  function probe(): Report {
    let admitted = generation;
    probeAt = performance.now() + Math.max(resetMs, MIN_PROBE_MS);
    const report: Report = (isHealthy, error) => {
      if (admitted !== generation) return;
      // Only a probe's first outcome counts: once aborted, it cannot close the circuit by succeeding.
      admitted = NaN;
      if (isHealthy) move("closed");
      else if (isHealthy === false) move("open", { error });
      else if (report === newestProbe) probeAt = 0;
    };
    return (newestProbe = report);
  }

  return {
    controls: {
      get state() {
        return state();
      },
      isolate() {
        isIsolated = true;
        move("open");
      },
      reset() {
        isIsolated = false;
        move("closed");
      },
    },
    admit() {
      if (state() === "closed") return call();
      return current === "half-open" && performance.now() >= probeAt ? probe() : undefined;
    },
    refusal() {
      const untilProbe = Math.max(Math.ceil(probeAt - performance.now()), 1);
      // If the probe under way fails, the wait will be at least `resetMs`.
      const retryAfterMs = current === "open" && !isIsolated ? untilProbe : resetMs;
      const data = { strategy, retryAfterMs };
      return new CircuitOpenError(isIsolated ? { ...data, isolated: true } : data);
    },
  };
}
