import { expectFunction, isResult, isThenable, THROWN_ERR, type Thenable } from "@muster/internal";
import { describe } from "../inspect/describe.js";
import { maskText } from "../inspect/mask-text.js";
import { addCausesToStack } from "./causes-in-stack.js";
import { defineHidden } from "./error-kind.js";

/** `R`, or a real promise of its value if it is a promise or a `ResultAsync`. */
type Promised<R> = R extends Thenable ? Promise<Awaited<R>> : R;

/**
 * Adapts `fn` for a caller that only understands a throw, such as a database transaction, which
 * would commit if its callback returned an Err.
 *
 * An Ok is returned as the Result that it is. An Err is thrown inside a marked Error, with the error
 * as `cause`. What `fn` throws passes untouched. Sync stays sync; a promise or a `ResultAsync`
 * becomes a promise.
 *
 * The marked throw turns back into its Err wherever a callback may return a Result: in `attempt`,
 * `attemptAsync`, `collect` and its kin, `steps`, strategies, factories, `prepare` and `start`.
 * The error's type travels in the return type, so **return the driver's result as it is**, from a
 * savepoint too. If you drop it, the Err still arrives, but the type does not list it.
 *
 * @example
 * attemptAsync(() => db.transaction(throwOnErr((tx) => reserve(tx, items))));
 * // ResultAsync<Hold, SoldOut | UnexpectedError>, rolled back on SoldOut
 */
export function throwOnErr<Args extends unknown[], R>(
  fn: (...args: Args) => R,
): (...args: Args) => Promised<R>;
export function throwOnErr(fn: (...args: unknown[]) => unknown): unknown {
  expectFunction("fn", fn);
  return function (this: unknown, ...args: unknown[]) {
    const returned = fn.apply(this, args);
    return isThenable(returned) ? Promise.resolve(returned).then(throwIfErr) : throwIfErr(returned);
  };
}

function throwIfErr(returned: unknown): unknown {
  if (!isResult(returned) || returned.isOk()) return returned;
  const cause = returned.error;
  const error = new Error(`The callback returned an Err: ${maskText(describe(cause), 1000)}`, {
    cause,
  });
  defineHidden(error, { [THROWN_ERR]: true });
  addCausesToStack(error);
  throw error;
}
