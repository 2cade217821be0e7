import { err } from "neverthrow";
import type { Scope } from "../scope/scope.js";
import { abortErrorOf } from "./aborted.js";
import { receive } from "./discard.js";
import { failUnexpectedly, STOPPED, whenEnded, type AnyResult, type Step } from "./step.js";

/** Asks a user's conditions, or a `balance`'s key, which may throw. With `isAsked` false it gives a step. */
export type Planner = (input: unknown, scope: Scope, isAsked: false) => unknown;

/** The step that plans a strategy for an input, and then runs it. It never throws. */
export function planAndRun(name: string, isAsync: boolean, plan: Planner): Step {
  return (input, scope) => {
    if (isAsync && scope.aborted()) return STOPPED;
    try {
      const step = plan(input, scope, false) as Step;
      // A condition, or a listener that was told of a skip, may have aborted the run.
      return isAsync && scope.aborted() ? STOPPED : step(input, scope);
    } catch (cause) {
      return failUnexpectedly(name, scope, cause);
    }
  };
}

/** Runs a step whose Result goes to a user's code. Here an abort becomes an AbortError. */
export function runForUser(step: Step, input: unknown, scope: Scope): Promise<AnyResult> {
  return whenEnded(step, input, scope, (result) => {
    if (result.isOk()) return receive(result);
    return scope.aborted() ? err(abortErrorOf(scope, result.error)) : result;
  });
}
