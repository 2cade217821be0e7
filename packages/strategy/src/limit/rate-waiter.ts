import { startTimer } from "@muster/internal";
import type { AnyResult } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import type { Waiter } from "./queue.js";

/** A waiter that has several things to wait for in turn. Rejecting it ends each wait at once. */
export class RateWaiter implements Waiter {
  /** Set once the queue has rejected it. */
  refusal: AnyResult | undefined;
  readonly scope: Scope;
  readonly #onRejected: () => void;
  #wake: (() => void) | undefined;

  constructor(scope: Scope, onRejected: () => void) {
    this.scope = scope;
    this.#onRejected = onRejected;
  }

  wake(refusal?: AnyResult): void {
    this.#wake?.();
    this.refusal ??= refusal;
    if (refusal) this.#onRejected();
  }

  /** Waits until it is woken or rejected. */
  sleep(): Promise<void> {
    return new Promise((wake) => (this.#wake = wake));
  }

  /** What the promise gives, or nothing if the waiter is rejected first. */
  async unlessRejected<T>(promise: Promise<T>): Promise<T | undefined> {
    const arrived: T[] = [];
    void promise.then((value) => {
      arrived.push(value);
      this.#wake?.();
    });
    while (!arrived.length && !this.refusal) await this.sleep();
    return arrived[0];
  }

  async pause(ms: number): Promise<void> {
    let cancel: (() => void) | undefined;
    await this.unlessRejected(new Promise<void>((onTime) => (cancel = startTimer(ms, onTime))));
    cancel?.();
  }
}
