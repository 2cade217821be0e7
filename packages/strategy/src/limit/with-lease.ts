import { whenEnded, type AnyResult, type Step } from "../run/step.js";
import { Lease } from "../scope/lease.js";
import type { Scope } from "../scope/scope.js";

/**
 * Runs a step, and calls `onFree` once it and every function that it stopped waiting for have ended.
 *
 * @param queue The queue of the limit whose slot this is.
 */
export function withLease(
  step: Step,
  input: unknown,
  scope: Scope,
  onFree: () => void,
  queue?: object,
): Promise<AnyResult> {
  const lease = new Lease(scope.lease, onFree);
  const slots = scope.circuitCheck?.slots;
  // A second slot in one limit belongs to a nested run, which must be able to give it back.
  if (queue && slots?.has(queue) && !slots.get(queue)) slots.set(queue, lease.retain());
  return whenEnded(step, input, scope.with({ lease }), (result) => {
    lease.release();
    return result;
  });
}
