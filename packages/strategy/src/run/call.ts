import { ignoreRejection, isResult, isThenable, isThrownErr, misuse } from "@muster/internal";
import { UnexpectedError } from "@muster/result";
import { err, Err, ok, Ok } from "neverthrow";
import { nextEventId } from "../scope/event.js";
import type { RunContext, Scope } from "../scope/scope.js";
import { contextOf } from "./context.js";
import { after, attemptIn, unexpected, type AnyResult, type Outcome, type Step } from "./step.js";

/** A user's function: it may return or throw anything. */
export type UserFunction = (input: never, context: RunContext) => unknown;

/** Calls a user's function. Whatever that does, it gives a Result; `name` is for the message. */
export function calling(name: string, fn: UserFunction, isAsync: boolean): Step {
  const settle = (value: unknown): AnyResult => {
    try {
      return toResult(name, value);
    } catch (thrown) {
      return fromThrow(thrown);
    }
  };
  return (input, scope) => {
    try {
      const value = fn(input as never, contextOf(scope));
      return isAsync ? Promise.resolve(value).then(settle, fromThrow) : toResult(name, value);
    } catch (thrown) {
      return fromThrow(thrown);
    }
  };
}

/** What `throwOnErr` throws stands for an Err. Any other throw is unexpected. */
function fromThrow(thrown: unknown): AnyResult {
  return isThrownErr(thrown) ? err(thrown.cause) : unexpected(thrown);
}

/** Makes a call inside the run's interceptors, and tells the listener of its start and its end. */
export function observed(strategy: string, call: Step, isAsync: boolean): Step {
  function callObserved(input: unknown, scope: Scope): Outcome {
    const { onEvent, interceptor } = scope;
    const bare = (): Outcome => call(input, scope);
    const work = interceptor ? () => interceptor(strategy, isAsync, scope, bare) : bare;
    if (!onEvent) return work();

    const who = { strategy, id: nextEventId(), ...attemptIn(scope) };
    onEvent({ type: "start", ...who });
    const since = performance.now();
    return after(work(), (result) => {
      const ms = performance.now() - since;
      const type = isAsync && scope.aborted() ? "abort" : "failure";
      if (result.isOk()) onEvent({ type: "success", ...who, ms });
      else onEvent({ type, ...who, ms, error: result.error });
      return result;
    });
  }
  return (input, scope) =>
    scope.onEvent || scope.interceptor ? callObserved(input, scope) : call(input, scope);
}

function toResult(name: string, value: unknown): AnyResult {
  if (value instanceof Ok || value instanceof Err) return value;
  // One from another copy of neverthrow is remade, so that no later code runs its methods.
  if (isResult(value)) return value.isOk() ? ok(value.value) : err(value.error);
  ignoreRejection(value);
  const cause = misuse(`what "${name}" returns`, "a Result", value);
  const help = isThenable(value)
    ? "Use asyncStrategy or wrapAsync for an async function."
    : "Return ok(value) or err(error).";
  return err(new UnexpectedError({ cause, help }));
}
