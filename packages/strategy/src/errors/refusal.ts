import { hasBrand } from "@muster/internal";
import { MultiError, type Failure, type UnexpectedError } from "@muster/result";
import { attachFailures } from "./attach-failures.js";
import { CircuitOpenError } from "./circuit-open-error.js";
import { OverloadedError } from "./overloaded-error.js";

const AVOIDABLE = /* @__PURE__ */ Symbol.for("muster.strategy.avoidable");
const BAD_COST = /* @__PURE__ */ Symbol.for("muster.strategy.bad-cost");

/** Marks the error of a run whose cost a `rateLimit` can never admit. That too is a refusal. */
export function markBadCost(error: UnexpectedError): UnexpectedError {
  return Object.defineProperty(error, BAD_COST, { value: true });
}

/** Whether an error is a refusal that another attempt would only meet again. */
function isUnavoidableRefusal(error: unknown): error is Error {
  if (hasBrand(error, AVOIDABLE)) return false;
  return CircuitOpenError.is(error) || OverloadedError.is(error) || hasBrand(error, BAD_COST);
}

/** Marks a refusal after which another attempt may reach another member. Any other error is left alone. */
export function markAvoidable(error: unknown): void {
  if (isUnavoidableRefusal(error)) Reflect.defineProperty(error, AVOIDABLE, { value: true });
}

/** The error that ends a retry whose attempt was refused. The `earlier` failures become its cause. */
export function finalRefusal(
  error: unknown,
  source: string,
  earlier: Failure[],
): Error | undefined {
  if (!isUnavoidableRefusal(error)) return undefined;
  if (earlier.length === 0) return error;
  // The refusal may have a cause already, as one from a `protect` inside this one does.
  const own = error.cause === undefined ? [] : [{ path: [], error: error.cause, source }];
  const options = { cause: new MultiError([...earlier, ...own]) };
  if (CircuitOpenError.is(error)) return new CircuitOpenError(error.data, options);
  if (OverloadedError.is(error)) return new OverloadedError(error.data, options);
  // The cause of a bad cost says what is wrong with it, and has to stay.
  return attachFailures(error, earlier);
}
