import { Lease } from "../scope/lease.js";
import type { Scope } from "../scope/scope.js";
import { launch, type AnyResult, type Step } from "../run/step.js";

/** Runs a step, and calls `onFree` once it and every function that it gave up on have ended. */
export function holding(
  step: Step,
  input: unknown,
  scope: Scope,
  onFree: () => void,
): Promise<AnyResult> {
  const lease = new Lease(scope.lease, onFree);
  const outcome = launch(step, input, scope.with({ lease }));
  const release = lease.release.bind(lease);
  // Attached first, it has run before anyone else hears of the outcome.
  outcome.then(release, release);
  return outcome;
}
