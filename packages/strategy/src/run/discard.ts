import { ok } from "neverthrow";
import type { AnyResult } from "./step.js";

/** On an Ok that we made, until someone receives it: the way to release its value. */
const RELEASE = /* @__PURE__ */ Symbol.for("muster.strategy.release");

type Marked = AnyResult & { [RELEASE]?: (() => void) | undefined };

/** A success that `release` is called for, if nobody receives it. */
export function discardable(value: unknown, release: () => void): AnyResult {
  return Object.defineProperty(ok(value), RELEASE, { value: release, configurable: true });
}

export function isDiscardable(result: Marked): boolean {
  return result[RELEASE] !== undefined;
}

/** Hands a Result to a user's code, which must release it from then on. */
export function receive(result: Marked): AnyResult {
  if (isDiscardable(result)) Reflect.deleteProperty(result, RELEASE);
  return result;
}

/** Drops a Result that nobody will receive. */
export function discard(result: Marked): void {
  const release = result[RELEASE];
  Reflect.deleteProperty(result, RELEASE);
  release?.();
}
