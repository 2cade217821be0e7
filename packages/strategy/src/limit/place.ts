import { startTimer } from "@muster/internal";
import type { Scope } from "../scope/scope.js";
import type { AnyResult } from "../run/step.js";
import { Waiter } from "./line.js";

/** A waiter that has several things to wait for in turn. Being put out ends each wait at once. */
export class Place extends Waiter<Place> {
  /** Set once it has been put out of the line. */
  refusal: AnyResult | undefined;
  #wake: (() => void) | undefined;

  constructor(scope: Scope, onPutOut: () => void) {
    super(scope, (news) => {
      this.#wake?.();
      if (news instanceof Place) return;
      this.refusal = news;
      onPutOut();
    });
  }

  /** Waits until the line has news for it. */
  sleep(): Promise<void> {
    return new Promise((wake) => (this.#wake = wake));
  }

  /** What the promise gives, or nothing if it is put out first. */
  async unlessOut<T>(promise: Promise<T>): Promise<T | undefined> {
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
    await this.unlessOut(new Promise<void>((onTime) => (cancel = startTimer(ms, onTime))));
    cancel?.();
  }
}
