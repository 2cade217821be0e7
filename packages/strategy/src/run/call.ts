import { ignoreRejection, isResult, isThenable, misuse } from "@muster/internal";
import { UnexpectedError } from "@muster/result";
import { err, Err, ok, Ok } from "neverthrow";
import type { Scope } from "./scope.js";
import { unexpected, type AnyResult, type Step } from "./step.js";

/** A user's function: it may return or throw anything. */
export type UserFunction = (input: never, scope: Scope) => unknown;

/** Makes a step of a user's function. Whatever that does, the step gives a Result. */
export function toStep(name: string, fn: UserFunction, isAsync: boolean): Step {
  if (!isAsync) {
    return (input, scope) => {
      try {
        return toResult(name, fn(input as never, scope));
      } catch (cause) {
        return unexpected(cause);
      }
    };
  }
  const accept = (value: unknown): AnyResult => {
    try {
      return toResult(name, value);
    } catch (cause) {
      return unexpected(cause);
    }
  };
  return (input, scope) => {
    try {
      return Promise.resolve(fn(input as never, scope)).then(accept, unexpected);
    } catch (cause) {
      return unexpected(cause);
    }
  };
}

function toResult(name: string, value: unknown): AnyResult {
  return value instanceof Ok || value instanceof Err ? value : adopt(name, value);
}

/** A Result from another copy of neverthrow is remade, so that no later code runs its methods. */
function adopt(name: string, value: unknown): AnyResult {
  if (isResult(value)) return value.isOk() ? ok(value.value) : err(value.error);
  ignoreRejection(value);
  return err(
    new UnexpectedError({
      cause: misuse(`what "${name}" returns`, "a Result", value),
      help: isThenable(value)
        ? "Use asyncStrategy or wrapAsync for an async function."
        : "Return ok(value) or err(error).",
    }),
  );
}
