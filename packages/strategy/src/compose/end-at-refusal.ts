import { MultiError, type Failure } from "@muster/result";
import { err, type Err } from "neverthrow";
import { attachFailures } from "../errors/attach-failures.js";
import { CircuitOpenError } from "../errors/circuit-open-error.js";
import { OverloadedError } from "../errors/overloaded-error.js";
import { isUnavoidableRefusal } from "../errors/refusal.js";

/** The Result that ends a retry whose attempt was refused. The `earlier` failures become its cause. */
export function endAtRefusal(
  error: unknown,
  source: string,
  earlier: readonly Failure[],
): Err<never, Error> | undefined {
  if (!isUnavoidableRefusal(error)) return undefined;
  if (earlier.length === 0) return err(error);
  // The refusal may have a cause already, as one from a `protect` inside this one does.
  const own = error.cause === undefined ? [] : [{ path: [], error: error.cause, source }];
  const options = { cause: new MultiError([...earlier, ...own]) };
  if (CircuitOpenError.is(error)) return err(new CircuitOpenError(error.data, options));
  if (OverloadedError.is(error)) return err(new OverloadedError(error.data, options));
  // The cause of a bad cost says what is wrong with it, and has to stay.
  return err(attachFailures(error, earlier));
}
