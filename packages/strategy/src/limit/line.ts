import { expectCount, expectNumber, startTimer } from "@muster/internal";
import { markBlameless } from "../errors/blame.js";
import { OverloadedError } from "../errors/overloaded-error.js";
import type { Scope } from "../scope/scope.js";
import { fail, STOPPED, type AnyResult } from "../run/step.js";
import { Chain, type Link } from "./chain.js";

export interface QueueOptions {
  /** How many runs may wait: a whole number from 0, or `Infinity`. Default 1,000. */
  readonly queue?: number | undefined;
  /** How long a run may wait, 0 or more. Default: no limit. */
  readonly waitMs?: number | undefined;
}

type Reason = OverloadedError["data"]["reason"];

/** One run in a line. Its fields are assigned, not defined, which V8 would do in a call of its own. */
export class Waiter<Self> implements Link<Self> {
  declare readonly scope: Scope;
  /** Given what its run ends with if it is put out, and itself if its turn has come. */
  declare readonly wake: (news: AnyResult | Self) => void;
  declare before: Self | undefined;
  declare after: Self | undefined;
  declare cancelTimer: (() => void) | undefined;
  declare stopWaiting: (() => void) | undefined;

  constructor(scope: Scope, wake: (news: AnyResult | Self) => void) {
    this.scope = scope;
    this.wake = wake;
    this.before = this.after = this.cancelTimer = this.stopWaiting = undefined;
  }
}

/** Runs that wait, first come, first served. One that is aborted or waits too long is put out. */
export class Line<W extends Waiter<W>> {
  readonly waiters = new Chain<W>();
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

  join(waiter: W): void {
    const { scope } = waiter;
    this.waiters.add(waiter);
    scope.stopwatch?.queue(1);
    waiter.stopWaiting = scope.onAbort(() => this.putOut(waiter));
    if (this.#waitMs === Infinity) return;
    waiter.cancelTimer = startTimer(this.#waitMs, () => this.putOut(waiter, "waited-too-long"));
  }

  /** Says whether it was still in the line. */
  leave(waiter: W): boolean {
    if (!this.waiters.remove(waiter)) return false;
    waiter.cancelTimer?.();
    waiter.stopWaiting?.();
    waiter.scope.stopwatch?.queue(-1);
    return true;
  }

  /** Without a reason, it was aborted. */
  putOut(waiter: W, reason?: Reason): void {
    if (this.leave(waiter)) waiter.wake(reason ? this.refuse(waiter.scope, reason) : STOPPED);
  }

  /** What a run whose turn has come ends with instead, if a breaker in front has opened since. */
  vetoed(scope: Scope): AnyResult | undefined {
    const error = scope.circuitCheck?.(this);
    return error && fail(this.#strategy, scope, error);
  }

  refuse(scope: Scope, reason: Reason): AnyResult {
    const strategy = this.#strategy;
    const advice = this.#retryAfterMs && { retryAfterMs: this.#retryAfterMs() };
    return fail(
      strategy,
      scope,
      markBlameless(new OverloadedError({ strategy, reason, ...advice })),
    );
  }
}
