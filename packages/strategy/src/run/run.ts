import { expectFunction, expectObject, expectSignal } from "@muster/internal";
import { ResultAsync } from "neverthrow";
import { inheritedFromOlder } from "../compat/older-scopes.js";
import { CallerCancellation } from "../scope/cancellation.js";
import type { StrategyEvent } from "../scope/event.js";
import { Scope } from "../scope/scope.js";
import { openChannel } from "./channel.js";
import { SCOPE } from "./context.js";
import { runForUser } from "./enter.js";
import { after, type Outcome, type Step } from "./step.js";

/** The second argument of `run`. A `RunContext` will do. */
export interface RunOptions {
  /**
   * Cancels an async run: nothing new starts. A wait between attempts or in a queue ends at once, and
   * so do a `share`, a `race` and a `timeout` without `graceMs`. Otherwise the running function is
   * awaited, and its success is returned. A run that does not succeed fails with an `AbortError`,
   * which keeps the failures so far. A sync run passes the signal to its functions and ignores it.
   */
  readonly signal?: AbortSignal | undefined;
  /**
   * Is told of each function that is run or skipped, until the run settles. What it throws changes
   * nothing.
   */
  readonly onEvent?: ((event: StrategyEvent) => void) | undefined;
}

/** Makes a strategy's `run` method, which gives a Result or a ResultAsync. */
export function createRun(
  step: Step,
  isAsync: boolean,
): (input: unknown, options?: RunOptions) => unknown {
  if (isAsync) {
    const asyncStep: Step = (input, scope) => runForUser(step, input, scope);
    return (input, options = {}) =>
      new ResultAsync(Promise.resolve(runWithOptions(asyncStep, input, options)));
  }
  // Without options there is nothing to check or to close.
  return (input, options) =>
    options === undefined ? step(input, new Scope()) : runWithOptions(step, input, options);
}

/** Joins the run whose context it is given, or starts a new one. */
function runWithOptions(step: Step, input: unknown, options: RunOptions): Outcome {
  expectObject("options", options);
  if (options instanceof Scope) return step(input, options);
  const outer = (options as { [SCOPE]?: Scope })[SCOPE];
  if (outer?.context === options) return step(input, outer);

  const signal = signalIn(options);
  const { onEvent } = options;
  if (onEvent !== undefined) expectFunction("onEvent", onEvent);
  const channel = onEvent && openChannel(onEvent);
  // A spread copy of a context has its own signal and listener, and inherits the rest.
  const inherited = outer ?? inheritedFromOlder(options);
  const changes = signal && { failureLog: inherited?.failureLog ?? {} };
  const scope = new Scope(new CallerCancellation(signal), channel?.send, inherited, changes);
  const outcome = step(input, scope);
  if (!channel) return outcome;
  return after(outcome, (result) => {
    channel.close();
    return result;
  });
}

/** The signal in the options of `run` or `next`. Throws a TypeError if it is malformed. */
export function signalIn(options: Pick<RunOptions, "signal">): AbortSignal | undefined {
  // Read as options, a bare signal would cancel nothing.
  if ("addEventListener" in options) {
    throw new TypeError("Expected options, got a signal: pass { signal }");
  }
  const { signal } = options;
  expectSignal(signal);
  return signal;
}
