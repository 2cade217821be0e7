import { Lease } from "../scope/lease.js";
import type { Scope } from "../scope/scope.js";
import { launch, type AnyResult, type Step } from "../run/step.js";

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
  if (queue) scope.circuitCheck?.keepSlot?.(queue, lease);
  const outcome = launch(step, input, scope.with({ lease }));
  const release = lease.release.bind(lease);
  // Attached first, so that the slot is free before any other code sees the Result.
  outcome.then(release, release);
  return outcome;
}
