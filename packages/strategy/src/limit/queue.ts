import { expectCount, expectNumber, startTimer } from "@muster/internal";
import { markBlameless } from "../errors/blame.js";
import { OverloadedError } from "../errors/overloaded-error.js";
import { fail, STOPPED, type AnyResult } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { LinkedList, type Link } from "./linked-list.js";

/** How runs wait for a limit. A waiting run keeps its own `AsyncLocalStorage` context. */
export interface QueueOptions {
  /**
   * How many runs may wait: a whole number from 0, or `Infinity`. Default 1,000. Any more are refused
   * with the reason `"queue-full"`.
   */
  readonly queue?: number | undefined;
  /** How long a run may wait until it is refused as `"waited-too-long"`. Default: no limit. */
  readonly waitMs?: number | undefined;
}

type Reason = OverloadedError["data"]["reason"];

/** One run in a queue. */
export interface Waiter extends Link<Waiter> {
  readonly scope: Scope;
  /** Called without an argument when its turn has come, or with its failure if it is rejected. */
  readonly wake: (refusal?: AnyResult) => void;
  cancelTimer?: () => void;
  stopListening?: () => void;
}

/** Runs that wait, first come, first served. One that is aborted or waits too long is rejected. */
export class Queue {
  readonly waiters = new LinkedList<Waiter>();
  readonly capacity: number;
  readonly #waitMs: number;
  readonly #strategy: string;
  readonly #retryAfterMs: (() => number) | undefined;

  constructor(strategy: string, options: QueueOptions, retryAfterMs?: () => number) {
    const { queue = 1000, waitMs = Infinity } = options;
    expectCount("queue", queue, 0);
    expectNumber("waitMs", waitMs);
    this.capacity = queue;
    this.#waitMs = waitMs;
    this.#strategy = strategy;
    this.#retryAfterMs = retryAfterMs;
  }

  join(waiter: Waiter): void {
    const { scope } = waiter;
    this.waiters.add(waiter);
    scope.stopwatch?.queue(1);
    waiter.stopListening = scope.onAbort(() => this.reject(waiter));
    if (this.#waitMs === Infinity) return;
    waiter.cancelTimer = startTimer(this.#waitMs, () => this.reject(waiter, "waited-too-long"));
  }

  /** Says whether it was still in the queue. */
  leave(waiter: Waiter): boolean {
    if (!this.waiters.remove(waiter)) return false;
    waiter.cancelTimer?.();
    waiter.stopListening?.();
    waiter.scope.stopwatch?.queue(-1);
    return true;
  }

  /** Ends a run that waits: with an OverloadedError or, without a reason, as aborted. */
  reject(waiter: Waiter, reason?: Reason): void {
    if (this.leave(waiter)) waiter.wake(reason ? this.refuse(waiter.scope, reason) : STOPPED);
  }

  /** The failure of a run whose turn has come, if a breaker outside opened while it waited. */
  checkCircuit(scope: Scope): AnyResult | undefined {
    const error = scope.circuitCheck?.refusal(this);
    return error && fail(this.#strategy, scope, error);
  }

  refuse(scope: Scope, reason: Reason): AnyResult {
    const strategy = this.#strategy;
    const advice = this.#retryAfterMs && { retryAfterMs: this.#retryAfterMs() };
    const error = new OverloadedError({ strategy, reason, ...advice });
    return fail(strategy, scope, markBlameless(error));
  }
}
