import { hasBrand } from "@muster/internal";
import type { UnexpectedError } from "@muster/result";
import { CircuitOpenError } from "./circuit-open-error.js";
import { OverloadedError } from "./overloaded-error.js";

const AVOIDABLE = /* @__PURE__ */ Symbol.for("muster.strategy.avoidable");
const BAD_COST = /* @__PURE__ */ Symbol.for("muster.strategy.bad-cost");

/** Marks the error of a run whose cost a `rateLimit` can never admit. That too is a refusal. */
export function markBadCost(error: UnexpectedError): UnexpectedError {
  return Object.defineProperty(error, BAD_COST, { value: true });
}

/** Whether an error is a refusal that another attempt would only meet again. */
export function isUnavoidableRefusal(error: unknown): error is Error {
  if (hasBrand(error, AVOIDABLE)) return false;
  return CircuitOpenError.is(error) || OverloadedError.is(error) || hasBrand(error, BAD_COST);
}

/** Marks a refusal after which another attempt may reach another member. Any other error is left alone. */
export function markAvoidable(error: unknown): void {
  if (isUnavoidableRefusal(error)) Reflect.defineProperty(error, AVOIDABLE, { value: true });
}
