import { hasBrand } from "@muster/internal";
import { CircuitOpenError } from "./circuit-open-error.js";
import { OverloadedError } from "./overloaded-error.js";

const AVOIDABLE = /* @__PURE__ */ Symbol.for("muster.strategy.avoidable");

/** Whether an error is a refusal that another attempt would only meet again. */
export function isUnavoidableRefusal(error: unknown): error is CircuitOpenError | OverloadedError {
  return (CircuitOpenError.is(error) || OverloadedError.is(error)) && !hasBrand(error, AVOIDABLE);
}

/** Marks a refusal after which another attempt may reach another member. Any other error is left alone. */
export function markAvoidable(error: unknown): void {
  if (isUnavoidableRefusal(error)) Reflect.defineProperty(error, AVOIDABLE, { value: true });
}
