// Marks on errors, from which a circuit breaker decides whether the server is to blame.
import { hasBrand, safely } from "@muster/internal";
import { MultiError, TimeoutError } from "@muster/result";

/** On the error of a `timeout`: when it was due. */
export const DEADLINE: unique symbol = /* @__PURE__ */ Symbol.for("muster.strategy.deadline");

/** The class will not do: an OverloadedError that came over the wire does speak of the server. */
const BLAMELESS = /* @__PURE__ */ Symbol.for("muster.strategy.ours");

/** Causes are followed this far, so that a cycle ends. */
const DEEPEST = 32;

/** The error of a `timeout`, as opposed to a TimeoutError that a caller aborts with. */
export type Deadline = TimeoutError & { readonly [DEADLINE]: number | true };

export function markDeadline(error: TimeoutError, dueAt: number): TimeoutError {
  return Object.defineProperty(error, DEADLINE, { value: dueAt });
}

export function isDeadline(reason: unknown): reason is Deadline {
  return TimeoutError.is(reason) && DEADLINE in reason;
}

/** Whether an abort's reason says that time ran out, as that of `AbortSignal.timeout` does. */
export function isTimeoutReason(reason: unknown): boolean {
  return safely(() => (reason as Error).name) === "TimeoutError";
}

/** Marks an error that arose on our side, as in a full queue, and says nothing of the server. */
export function markBlameless<E extends Error>(error: E): E {
  Reflect.defineProperty(error, BLAMELESS, { value: true });
  return error;
}

/** Whether an error, or every one of its root causes, was marked as blameless. Never throws. */
export function isBlameless(error: unknown, depth = 0): boolean {
  if (hasBrand(error, BLAMELESS)) return true;
  if (!error || depth > DEEPEST) return false;
  const below = () => (MultiError.is(error) ? error.errors : [(error as Error).cause]);
  return safely(() => below().every((each) => isBlameless(each, depth + 1))) ?? false;
}
