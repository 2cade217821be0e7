import { MultiError, type Failure } from "@muster/result";
import { CircuitOpenError } from "../errors/circuit-open-error.js";
import { OverloadedError } from "../errors/overloaded-error.js";
import { isUnavoidableRefusal } from "../errors/refusal.js";

/** The error that ends a retry whose attempt was refused. The `earlier` failures become its cause. */
export function endAtRefusal(
  error: unknown,
  attempt: number,
  earlier: readonly Failure[],
): Error | undefined {
  if (!isUnavoidableRefusal(error)) return undefined;
  if (earlier.length === 0) return error;
  // The refusal may have a cause already, as one from a `protect` inside this one does.
  const source = `attempt ${attempt}`;
  const own = error.cause === undefined ? [] : [{ path: [], error: error.cause, source }];
  const options = { cause: new MultiError([...earlier, ...own]) };
  return CircuitOpenError.is(error)
    ? new CircuitOpenError(error.data, options)
    : new OverloadedError(error.data, options);
}
