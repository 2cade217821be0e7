/**
 * What `onEvent` receives. Each `start` is followed by one `success`, `failure` or `abort`.
 * Later releases may add types.
 */
export interface StrategyEvent {
  /**
   * - `skip`: the strategy's own condition declined.
   * - `start`: its function is about to be called.
   * - `success`: the function returned an `Ok`.
   * - `failure`: the function failed. Also a missed deadline, a refusal by a breaker or a limit, a
   *   callback that threw, and a wrapper that failed by itself.
   * - `abort`: the function lost a race, was no longer awaited, or failed after its signal fired.
   */
  readonly type: "start" | "success" | "failure" | "skip" | "abort";
  /** The strategy's name. */
  readonly strategy: string;
  /** Unique in the process. Only on a `start` and on the event that ends it, which share it. */
  readonly id?: number;
  /** Under a `retry`, the nearest one's attempt, from 1. */
  readonly attempt?: number;
  /** How long the function ran. Only on the event that ends a `start`. */
  readonly ms?: number;
  /** On a `failure`; also on an `abort`, if the function was awaited and gave an error. */
  readonly error?: unknown;
}

export type Listener = (event: StrategyEvent) => void;

/** Every copy of the package counts here, or two would give the same id. */
const LAST_ID = /* @__PURE__ */ Symbol.for("muster.strategy.last-id");

export function nextEventId(): number {
  const counter = globalThis as { [LAST_ID]?: number };
  return (counter[LAST_ID] = (counter[LAST_ID] ?? 0) + 1);
}
