import { expectCount, expectKnownKeys } from "@muster/internal";
import { decorate, type Decorator } from "../decorate/decorator.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import type { OverloadedError } from "../errors/overloaded-error.js";
import { STOPPED, type AnyResult } from "../run/step.js";
import { Queue, type QueueOptions } from "./queue.js";
import { withLease } from "./with-lease.js";

/** The options of {@link limit}. */
export interface LimitOptions extends QueueOptions {
  /** How many runs may be under way at once: a whole number from 1. */
  readonly concurrency: number;
}

/**
 * Lets `concurrency` runs of a strategy go on at once. Others wait in order, or fail with
 * `OverloadedError`. A slot is held until the function itself ends, even after a `timeout` on
 * either side has given up on it. Always async.
 *
 * @example
 * limit(timeout(carrier, 500), { concurrency: 10, queue: 100 });
 */
export function limit<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options: LimitOptions,
): AsyncStrategy<Input, Output, Error | OverloadedError> {
  const inner = nodeOf("strategy", strategy);
  expectKnownKeys("limit", options, ["concurrency", "queue", "waitMs"]);
  const { concurrency } = options;
  expectCount("concurrency", concurrency);
  const queue = new Queue(inner.name, options);
  let taken = 0;
  /** How many have been given a slot, and have yet to start. */
  let woken = 0;

  /** A slot goes straight to the next in the queue, so that no newcomer can take it first. */
  const free = (): void => {
    const next = queue.waiters.first;
    if (next && queue.leave(next)) {
      woken++;
      next.wake();
    } else taken--;
  };

  const resume: Decorator = (step, input, scope) => {
    woken--;
    const ending = scope.aborted() ? STOPPED : queue.checkCircuit(scope);
    if (!ending) return withLease(step, input, scope, free, queue);
    free();
    return ending;
  };

  const restrain: Decorator = (step, input, scope) => {
    const hasSlot = taken < concurrency;
    if (hasSlot) taken++;
    else if (queue.waiters.size >= queue.capacity) return queue.refuse(scope, "queue-full");
    if (hasSlot && !woken) return withLease(step, input, scope, free, queue);
    // Woken through a promise of its own, a run goes on in its own async context.
    const turn = new Promise<AnyResult | undefined>((wake) => queue.join({ scope, wake }));
    // It has a slot, but must start after the runs that were woken before it came.
    if (hasSlot) free();
    return turn.then((refusal) => refusal ?? resume(step, input, scope));
  };
  const { queues = [] } = inner;
  return publish({ ...decorate(inner, true, restrain), queues: [queue, ...queues] });
}
