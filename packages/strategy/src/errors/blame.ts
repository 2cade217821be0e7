import { hasBrand } from "@muster/internal";
import { MultiError, TimeoutError } from "@muster/result";

/** On the error of a `timeout`: when it was due. */
const DEADLINE = /* @__PURE__ */ Symbol.for("muster.strategy.deadline");

/** Not the class, since an OverloadedError that came over the wire does speak of the server. */
const OURS = /* @__PURE__ */ Symbol.for("muster.strategy.ours");

/** Causes are followed this far, and so not round a circle. */
const DEEPEST = 32;

/** The error of a `timeout`, as against a TimeoutError that a caller aborts with. */
export type Deadline = TimeoutError & { readonly [DEADLINE]: number | true };

export function markDeadline(error: TimeoutError, dueAt: number): void {
  Object.defineProperty(error, DEADLINE, { value: dueAt });
}

export function isDeadline(reason: unknown): reason is Deadline {
  return TimeoutError.is(reason) && DEADLINE in reason;
}

export function deadlineMarkOf({ [DEADLINE]: dueAt }: Deadline): number | true {
  return dueAt;
}

/** Marks an error that our own queues caused, and that says nothing of the server behind them. */
export function markOurs<E extends Error>(error: E): E {
  return Object.defineProperty(error, OURS, { value: true });
}

/** Whether all that is at the bottom of an error was marked by {@link markOurs}. Never throws. */
export function isOurs(error: unknown, depth = 0): boolean {
  if (hasBrand(error, OURS)) return true;
  try {
    if (!error || depth > DEEPEST) return false;
    const below = MultiError.is(error) ? error.errors : [(error as Error).cause];
    return below.every((each) => isOurs(each, depth + 1));
  } catch {
    return false;
  }
}
