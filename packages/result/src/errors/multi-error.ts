import { expectFunction, STACK_TOOLS, type StackTools } from "@muster/internal";
import { isMulti, MULTI } from "../inspect/brands.js";
import { weightOf, type Failure } from "../inspect/failure.js";
import { counted } from "../render/text.js";
import { defineHidden } from "./error-kind.js";
import { copyFailures, flatten, expectList, errorsIfFlat } from "./flatten.js";
import { multiErrorJson, type MultiErrorJson } from "./multi-error-json.js";
import { summarize } from "./summarize.js";
import { addCausesToStack, withCausesInStack } from "./causes-in-stack.js";

/** `E`, with each `MultiError` in it replaced by the errors that it holds. */
export type Leaf<E> = E extends MultiError ? E["failures"][0]["error"] : E;

/** The two sides of a split. A side without errors is `undefined`. */
type Sides<A, B> = [matched: MultiError<A> | undefined, rest: MultiError<B> | undefined];

/**
 * Errors with their paths. It is never empty, and always flat: a `MultiError` put inside another is
 * replaced by its failures, with the paths and sources joined. Any other wrapper stays one error.
 */
export interface MultiError<E = unknown> extends AggregateError {
  readonly name: "MultiError";
  /** The errors, without their paths. */
  readonly errors: E[];
  /** The same errors, each with its path. */
  readonly failures: readonly [Failure<E>, ...Failure<E>[]];
  /** How many errors there are. An `OmittedError` counts as its `data.count`. */
  readonly count: number;
  /** Divides the failures into `[matched, rest]`, keeping their order and paths. A side without
   * errors is `undefined`. A type guard narrows both sides. */
  split<Match extends E>(guard: (error: E) => error is Match): Sides<Match, Exclude<E, Match>>;
  split<Match>(
    guard: (error: unknown) => error is Match,
  ): Sides<Extract<E, Match>, Exclude<E, Match>>;
  /** The same, on a union of MultiErrors, as `andThen` gives. That needs an overload without `E`. */
  split<Self extends MultiError, Match>(
    this: Self,
    guard: (error: unknown) => error is Match,
  ): Sides<Extract<Leaf<Self>, Match>, Exclude<Leaf<Self>, Match>>;
  split(predicate: (error: E) => boolean): Sides<E, E>;
  /** The count, and each failure's path, name and message. No causes, data or stacks. */
  toJSON(): MultiErrorJson;
}

/** The class `MultiError`. An interface, since a class's constructor cannot give `MultiError<Leaf<E>>`. */
export interface MultiErrorConstructor {
  /** Flattens any `MultiError` among the failures. A TypeError when there are none. */
  new <E>(failures: Iterable<Failure<E>>): MultiError<Leaf<E>>;
  new <F extends Failure>(failures: Iterable<F>): MultiError<Leaf<F["error"]>>;
  readonly prototype: MultiError;
  /** The paths are the indexes. `undefined` when there are no errors. */
  readonly from: <E>(errors: Iterable<E>) => MultiError<Leaf<E>> | undefined;
  /** A type guard that also works across package copies and after deserializing. Needs no `this`. */
  readonly is: (value: unknown) => value is MultiError;
}

/**
 * Errors with their paths. It captures no frames, since its errors have their own; `stack` lists them.
 *
 * @example
 * new MultiError([{ path: ["name"], error: new Error("Too short") }]).message;
 * // "1 error: name: Too short"
 */
export const MultiError: MultiErrorConstructor = /* @__PURE__ */ createClass();

/** The list that `multiErrorOf` is passing to the constructor, which does not need to copy it. */
let uncopiedList: Failure[] | undefined;

/** A `MultiError` that uses this list without copying it, or `undefined` if the list is empty. */
export function multiErrorOf(failures: Failure[]): MultiError | undefined {
  return failures.length > 0 ? new MultiError((uncopiedList = failures)) : undefined;
}

function createClass(): MultiErrorConstructor {
  // Lets test runners compare the failures: they compare enumerable symbols, which JSON and loggers
  // skip. It is a getter so that Node does not print the list again for an uncaught error.
  const compared = Symbol.for("muster.failures");
  const getFailures = {
    enumerable: true,
    get(this: Multi): Failure[] {
      return this.failures;
    },
  };

  class Multi extends withCausesInStack(AggregateError, false) {
    declare readonly failures: Failure[];
    declare readonly count: number;

    constructor(given: Iterable<Failure>) {
      const own = uncopiedList && given === uncopiedList ? uncopiedList : copyFailures(given);
      uncopiedList = undefined;
      const flat = errorsIfFlat(own);
      const failures = flat ? own : own.flatMap(flatten);
      const errors = flat ?? failures.map(({ error }) => error);
      const count = flat
        ? errors.length
        : errors.reduce((sum: number, error) => sum + weightOf(error), 0);
      // The errors are set below, since the engine's way of copying them is slow.
      super([], `${counted(count, "error")}: ${summarize(failures, 3)}`);
      this.errors = errors;
      this.count = count;
      Object.defineProperty(this, "failures", { value: failures });
      Object.defineProperty(this, compared, getFailures);
    }

    toJSON(): MultiErrorJson {
      return multiErrorJson(this);
    }

    split(predicate: (error: unknown) => boolean): Sides<unknown, unknown> {
      expectFunction("predicate", predicate);
      const matched: Failure[] = [];
      const rest: Failure[] = [];
      for (const failure of this.failures)
        (predicate(failure.error) ? matched : rest).push(failure);
      return [multiErrorOf(matched), multiErrorOf(rest)];
    }

    static from(errors: Iterable<unknown>): MultiError | undefined {
      expectList("errors", errors);
      return multiErrorOf(Array.from(errors, (error, index) => ({ path: [index], error })));
    }

    static is(value: unknown): boolean {
      return isMulti(value);
    }
  }

  // Consoles show the class's name, which a minifier would change.
  defineHidden(Multi, { name: "MultiError" });
  defineHidden(Multi.prototype, {
    name: "MultiError",
    [MULTI]: true,
    [STACK_TOOLS]: { subclass: withCausesInStack, adopt: addCausesToStack } satisfies StackTools,
  });
  // The interface promises flat errors, which `flatten` ensures.
  return Multi as unknown as MultiErrorConstructor;
}
