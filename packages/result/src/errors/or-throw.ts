import { isResult, misuse, safely, type OkOf, type ResultLike } from "@muster/internal";
import { MultiError } from "./multi-error.js";
import { isError, read } from "../inspect/read.js";
import { stackFrames } from "../inspect/stack-frames.js";
import { UnexpectedError } from "./built-in.js";
import { addCausesToStack, captureFrames } from "./causes-in-stack.js";
import { KIND, TRACE } from "../inspect/brands.js";

/**
 * Gives the value, or throws the error itself. It is for the edge of a program; in a transaction,
 * use `throwOnErr`. An error of ours that has no stack gets the stack of this call. A value that is
 * not an Error is thrown as the `cause` of an `UnexpectedError`.
 *
 * @example
 * orThrow(ok(7)); // 7
 * orThrow(err(new NotFound({ id: "7" }))); // throws the NotFound
 */
export function orThrow<R extends ResultLike>(result: R): OkOf<R>;
export function orThrow(result: unknown): unknown {
  if (!isResult(result)) throw misuse("result", "a Result (await a ResultAsync first)", result);
  if (result.isOk()) return result.value;
  const { error } = result;
  if (!isError(error)) throw new UnexpectedError({ cause: error });
  const isOurs = Boolean(read(error, KIND)) || MultiError.is(error);
  // If the error is frozen, or the engine cannot capture a stack, it is thrown as it is.
  if (isOurs && !stackFrames(error)) safely(() => addStack(error));
  throw error;
}

function addStack(error: Error): void {
  if (read(error, TRACE) === undefined) Error.captureStackTrace(error, orThrow);
  else {
    // A `stack` that was assigned to it would hide the frames.
    addCausesToStack(error);
    captureFrames(error, orThrow);
  }
}
