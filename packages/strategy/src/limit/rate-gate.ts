import { startTimer } from "@muster/internal";
import { UnexpectedError } from "@muster/result";
import type { Decorator } from "../decorate/decorator.js";
import { markBlameless } from "../errors/blame.js";
import { markBadCost } from "../errors/refusal.js";
import { fail, STOPPED, type AnyResult, type Outcome, type Step } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { Queue, type QueueOptions, type Waiter } from "./queue.js";
import { costFor, type Answer, type Quota } from "./quota.js";

/** A run whose first answer is on its way is not yet waiting for quota, but those are bounded too. */
const MOST_ASKING = 1000;
/** What a refusal advises when the quota has not named a wait recently. */
const UNKNOWN_WAIT_MS = 1000;

/** One run at the gate. */
interface Run {
  readonly step: Step;
  readonly input: unknown;
  readonly scope: Scope;
  readonly cost: number | undefined;
}

/**
 * Starts steps as a quota allows, in order. While it admits them, each run asks as it arrives. Once it
 * says to wait, only the first in the queue asks, until the queue is empty or the quota fails.
 */
export function createRateGate(
  name: string,
  quota: Quota,
  costOf: ((input: never) => unknown) | undefined,
  options: QueueOptions,
): { queue: object; restrain: Decorator } {
  let opensAt = -Infinity;
  let isBlocked = false;
  let reopenings = 0;
  const queue = new Queue(name, options, () => {
    const left = Math.ceil(opensAt - performance.now());
    return left < -UNKNOWN_WAIT_MS ? UNKNOWN_WAIT_MS : Math.max(left, 1);
  });
  const { waiters, capacity } = queue;

  function wakeFirst(): void {
    if (waiters.first) waiters.first.wake();
    else isBlocked = false;
  }

  function block(ms: number): void {
    opensAt = performance.now() + ms;
    isBlocked = true;
    while (waiters.last && waiters.size > capacity) queue.reject(waiters.last, "queue-full");
  }

  /** Lets all waiters ask side by side. Otherwise each would wait for a dead limiter in turn. */
  function reopen(): void {
    isBlocked = false;
    reopenings++;
    for (let waiter = waiters.first; waiter; waiter = waiter.after) waiter.wake();
  }

  function pass(answer: Answer, { step, input, scope, cost }: Run): Outcome {
    if (typeof answer === "object")
      return fail(name, scope, markBlameless(new UnexpectedError(answer)));
    const outcome = scope.aborted() ? STOPPED : (queue.checkCircuit(scope) ?? step(input, scope));
    quota.started?.(cost);
    return outcome;
  }

  /** Each run waits in a loop of its own, and so asks and starts in its own async context. */
  async function wait(run: Run, early?: Answer | Promise<Answer>): Promise<AnyResult> {
    const { scope, cost } = run;
    let rejection: AnyResult | undefined;
    let onWake: ((nothing: undefined) => void) | undefined;
    const waiter: Waiter = {
      scope,
      wake(refusal) {
        onWake?.(undefined);
        rejection ??= refusal;
        if (refusal) wakeFirst();
      },
    };
    const woken = (): Promise<undefined> => new Promise((resolve) => (onWake = resolve));
    /** What the promise gives, or nothing if the run is rejected first. */
    const unlessRejected = async <T>(promise: Promise<T>): Promise<T | undefined> => {
      let value: T | undefined;
      while (value === undefined && !rejection) value = await Promise.race([promise, woken()]);
      return value;
    };

    queue.join(waiter);
    if (scope.aborted()) queue.reject(waiter);
    for (let seen = reopenings; !rejection;) {
      if (seen !== reopenings && !isBlocked) [seen, early] = [reopenings, quota.ask(cost)];
      // Asking may have aborted the run.
      if (waiters.first === waiter || scope.aborted()) break;
      await woken();
    }
    // An answer from before another run had to wait is out of date.
    for (let asked = isBlocked ? undefined : early; !rejection; asked = undefined) {
      // A run whose circuit has opened leaves the queue without spending the quota.
      const refusal = queue.checkCircuit(scope);
      asked = refusal ? 0 : (asked ?? quota.ask(cost));
      const answer = asked instanceof Promise ? await unlessRejected(asked) : asked;
      if (answer === undefined || waiters.first !== waiter) break;
      if (typeof answer === "object" || answer === 0) {
        queue.leave(waiter);
        if (answer && isBlocked) reopen();
        else wakeFirst();
        return refusal ?? pass(answer, run);
      }
      block(answer);
      let cancelTimer: (() => void) | undefined;
      await unlessRejected(
        new Promise(
          (resolve) => (cancelTimer = startTimer(Math.ceil(answer), () => resolve(true))),
        ),
      );
      cancelTimer?.();
    }
    return rejection ?? STOPPED;
  }

  const restrain: Decorator = (step, input, scope) => {
    let cost: number | undefined;
    try {
      cost = costOf && costFor(costOf, input, quota);
    } catch (cause) {
      return fail(name, scope, markBlameless(markBadCost(new UnexpectedError({ cause }))));
    }
    // `cost` may have aborted the run.
    if (scope.aborted()) return STOPPED;
    if (waiters.size >= (isBlocked ? capacity : Math.max(capacity, MOST_ASKING))) {
      return queue.refuse(scope, "queue-full");
    }
    const answer = isBlocked ? undefined : quota.ask(cost);
    const run = { step, input, scope, cost };
    return answer === 0 && !waiters.size ? pass(0, run) : wait(run, answer);
  };
  return { queue, restrain };
}
