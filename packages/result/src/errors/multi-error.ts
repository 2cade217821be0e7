import { expectFunction, hasBrand, swapStackLimit, STACK_TOOLS } from "@muster/internal";
import type { StackTools } from "@muster/internal";
import { MULTI } from "../inspect/brands.js";
import { weightOf } from "../inspect/failure.js";
import type { Failure } from "../inspect/failure.js";
import { defineHidden } from "./error-kind.js";
import { copyFailures, dissolve, expectList, ordinaryErrors } from "./flatten.js";
import { multiErrorJson } from "./multi-error-json.js";
import type { MultiErrorJson } from "./multi-error-json.js";
import { summarize } from "./summarize.js";
import { defineStackAndInspect, addCausesToStack, withCausesInStack } from "./causes-in-stack.js";

/** What is left of `E` once every `MultiError` in it is dissolved. */
export type Leaf<E> = E extends MultiError ? E["failures"][0]["error"] : E;

/** The two sides of a split. A side without errors is `undefined`. */
type Sides<A, B> = [matched: MultiError<A> | undefined, rest: MultiError<B> | undefined];

/** Errors with their places. Never empty, and always flat: it holds no other `MultiError`. */
export interface MultiError<E = unknown> extends AggregateError {
  readonly name: "MultiError";
  /** The leaves. */
  readonly errors: E[];
  /** The same leaves, with their places. */
  readonly failures: readonly [Failure<E>, ...Failure<E>[]];
  /** All errors, an `OmittedError` counting as its `data.count`. */
  readonly count: number;
  /** Divides the failures, keeping their order and places. A guard narrows both sides. */
  split<Match extends E>(guard: (error: E) => error is Match): Sides<Match, Exclude<E, Match>>;
  split<Match>(
    guard: (error: unknown) => error is Match,
  ): Sides<Extract<E, Match>, Exclude<E, Match>>;
  split(predicate: (error: E) => boolean): Sides<E, E>;
  /** The count, and each failure's path, name and message. No causes, data or stacks. */
  toJSON(): MultiErrorJson;
}

/** An interface, because a class's constructor could not give `MultiError<Leaf<E>>`. */
export interface MultiErrorConstructor {
  /** Dissolves any `MultiError` among the failures. A TypeError when there are none. */
  new <E>(failures: Iterable<Failure<E>>): MultiError<Leaf<E>>;
  new <F extends Failure>(failures: Iterable<F>): MultiError<Leaf<F["error"]>>;
  readonly prototype: MultiError;
  /** The paths are the indexes. `undefined` when there are no errors. */
  readonly from: <E>(errors: Iterable<E>) => MultiError<Leaf<E>> | undefined;
  /** Holds across package copies and the wire. Needs no `this`. */
  readonly is: (value: unknown) => value is MultiError;
}

/** Errors with their places. It captures no frames, as its leaves carry theirs; `stack` lists them. */
export const MultiError: MultiErrorConstructor = /* @__PURE__ */ createClass();

/** The list that `multiErrorOf` is handing to the constructor, which then need not copy it. */
let handedOver: Failure[] | undefined;

/** A `MultiError` that takes over this list of our own making; `undefined` when it is empty. */
export function multiErrorOf(failures: Failure[]): MultiError | undefined {
  return failures.length > 0 ? new MultiError((handedOver = failures)) : undefined;
}

function createClass(): MultiErrorConstructor {
  // Test runners compare enumerable properties, and JSON and loggers skip symbols. Behind a getter,
  // the list is not printed a second time for an uncaught error.
  const compared = Symbol.for("muster.failures");
  const getFailures = {
    enumerable: true,
    get(this: Multi): Failure[] {
      return this.failures;
    },
  };

  class Multi extends AggregateError {
    declare readonly failures: Failure[];
    declare readonly count: number;

    constructor(given: Iterable<Failure>) {
      const own = handedOver && given === handedOver ? handedOver : copyFailures(given);
      handedOver = undefined;
      const ordinary = ordinaryErrors(own);
      const failures = ordinary ? own : own.flatMap(dissolve);
      const errors = ordinary ?? failures.map((failure) => failure.error);
      const count = ordinary
        ? errors.length
        : errors.reduce((sum: number, error) => sum + weightOf(error), 0);
      const message = summarize(failures, count);
      const limit = swapStackLimit(0);
      try {
        // Given the errors, the engine would copy them, through its slow generic iteration.
        super([], message);
      } finally {
        swapStackLimit(limit);
      }
      this.errors = errors;
      this.count = count;
      Object.defineProperty(this, "failures", { value: failures });
      Object.defineProperty(this, compared, getFailures);
      delete this.stack;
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
      return hasBrand(value, MULTI);
    }
  }

  // The class's own name too, which consoles show and which a minifier would change.
  defineHidden(Multi, { name: "MultiError" });
  defineHidden(Multi.prototype, {
    name: "MultiError",
    [MULTI]: true,
    [STACK_TOOLS]: { subclass: withCausesInStack, adopt: addCausesToStack } satisfies StackTools,
  });
  defineStackAndInspect(Multi.prototype, null);
  // The interface says what `dissolve` ensures and a class cannot state.
  return Multi as unknown as MultiErrorConstructor;
}
