import type { Leaf, UnexpectedError } from "@muster/result";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import type { ExhaustedError } from "../errors/exhausted-error.js";
import { withRetry, type RetryOptions } from "./attempts.js";

/**
 * Runs a strategy until it succeeds, waiting longer after each failure. When the attempts run out
 * it fails with one `ExhaustedError` that holds every failure, or with `attempts: Infinity` the last
 * 100. Always async.
 *
 * It also ends, with that `ExhaustedError`, at an error that holds an `UndoError`, as a cause, a
 * member, a field or in its data: another attempt could do a step twice.
 *
 * @example
 * retry(carrier, { attempts: 5, shouldRetry: (error) => error.name !== "BadAddress" });
 */
export function retry<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: RetryOptions<NoInfer<Error> | UnexpectedError> & { readonly shouldRetry?: undefined },
): AsyncStrategy<Input, Output, ExhaustedError<Leaf<Error> | UnexpectedError>>;
/** With `shouldRetry`, an error that it refuses comes back bare. */
export function retry<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  options?: RetryOptions<NoInfer<Error> | UnexpectedError>,
): AsyncStrategy<Input, Output, ExhaustedError<Leaf<Error> | UnexpectedError> | Error>;
export function retry(strategy: unknown, options: RetryOptions<unknown> = {}): unknown {
  return publish(withRetry(nodeOf("strategy", strategy), options));
}
