import { expectFunction, expectKnownKeys, expectName } from "@muster/internal";
import type { Err } from "neverthrow";
import type { AttemptError, AttemptOptions, AttemptValue } from "../errors/attempt.js";
import { checkExpectations } from "../errors/expectation.js";
import type { Expectations, MatchedBy, NoExpectations } from "../errors/expectation.js";

/**
 * The function that `steps` passes to its generator. `yield* step(name, fn)` calls `fn` and gives
 * its value, or ends the run with its error at the path `[name]`.
 *
 * `fn` may give a value, a Result or a promise of either, or throw, as for `attemptAsync`. Its
 * `signal` is the run's, or one that never fires. A step that is never given to `yield*` does not
 * run, and fails the run when the generator returns.
 *
 * @example
 * async function* reserveAll(step: Step, items: string[]) {
 *   for (const item of items) yield* step(item, () => reserve(item), { undo: release });
 * }
 * steps((step) => reserveAll(step, ["tea", "milk"]));
 */
export type Step = <R, const List extends Expectations = NoExpectations>(
  name: string,
  fn: (context: { readonly signal: AbortSignal }) => R,
  options?: StepOptions<AttemptValue<Awaited<R>>, List>,
) => {
  [Symbol.asyncIterator](): AsyncIterator<
    Err<never, AttemptError<Awaited<R>> | MatchedBy<List>>,
    AttemptValue<Awaited<R>>,
    unknown
  >;
};

/** The options of one step, whose value is a `T`. */
export interface StepOptions<
  T = unknown,
  List extends Expectations = Expectations,
> extends AttemptOptions<List> {
  /**
   * Reverses the step if the run fails after the step succeeded. It gets the step's value, and is
   * never cancelled. If it returns an Err, throws or rejects, the run reports an `UndoError`.
   */
  undo?: ((value: T) => unknown) | undefined;
}

/**
 * What `step(…)` returns. Under `yield*` it yields itself to the run, which calls `fn` and resumes
 * the generator with the value. So only the run starts steps, and never two at once.
 */
export class StepRequest {
  /** Whether a run has received it. */
  wasYielded = false;
  readonly undo: StepOptions["undo"];
  readonly expect: StepOptions["expect"];

  constructor(
    readonly name: string,
    readonly fn: (context: { readonly signal: AbortSignal }) => unknown,
    options: StepOptions = {},
  ) {
    expectName("the step's name", name);
    expectFunction("the step's fn", fn);
    expectKnownKeys("step", options, ["undo", "expect"]);
    if (options.undo !== undefined) expectFunction("undo", options.undo);
    this.undo = options.undo;
    this.expect = checkExpectations(options.expect);
  }

  /** Like `async *() { return yield this; }`, which would await a value that is a promise. */
  [Symbol.asyncIterator](): Iterator<this, unknown, unknown> {
    let calls = 0;
    return { next: (value) => (calls++ === 0 ? { value: this } : { done: true, value }) };
  }
}
