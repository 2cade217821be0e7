import { expectFunction, expectKnownKeys } from "@muster/internal";
import type { ErrOf, OkOf, ResultLike } from "@muster/internal";
import { MultiError, type Leaf, type TimeoutError } from "@muster/result";
import type { UnexpectedError, ValidationError } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import type { ErrorOf, InputOf, Member, OutputOf } from "../combine/members.js";
import type { CircuitChange } from "../decorate/circuit.js";
import type { AsyncStrategy } from "../define/contract.js";
import type { CircuitOpenError } from "../errors/circuit-open-error.js";
import type { ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import type { OverloadedError } from "../errors/overloaded-error.js";
import { assemble, type NamedCircuit } from "./assemble.js";
import { lookupIn } from "./lookup.js";
import { Mistakes } from "./mistakes.js";
import { readSpec } from "./read-spec.js";

/** What any spec over members that fail with `Error` can fail with. */
export type ComposedError<Error> =
  | Error
  | TimeoutError
  | OverloadedError
  | CircuitOpenError
  | NoStrategyError
  | ExhaustedError<ComposedError<Leaf<Error>> | UnexpectedError>;

/** What `compose` makes of members that fail with `Error`. */
export interface Composed<Input, Output, Error = never> extends AsyncStrategy<
  Input,
  Output,
  ComposedError<Error>
> {
  /** Each breaker that the spec asks for, in its order, inner before outer. Not those of members. */
  readonly circuits: readonly NamedCircuit[];
}

/** The options of {@link compose}. */
export interface ComposeOptions<Error = unknown> {
  /**
   * An error that it accepts comes back bare from any depth: it is not retried, no breaker counts
   * it, and it ends a `fallback` or a `race`. Default: none is final.
   */
  readonly isFinal?: ((error: ComposedError<Error> | UnexpectedError) => boolean) | undefined;
  /**
   * Called when one of the spec's breakers changes state, with `{ strategy, circuit, from, to, error }`.
   * `circuit` is the one in `circuits`. What it throws changes nothing.
   */
  readonly onStateChange?: ((change: NamedCircuit & CircuitChange) => unknown) | undefined;
}

/** The strategies in the union `S`, composed. */
type ComposedOf<S extends Member> = Composed<InputOf<S>, OutputOf<S>, ErrorOf<S>>;

/** The strategies that a Result may hold. */
type Held<R> = OkOf<R> extends infer S extends Member ? S : never;

/** Refuses a function whose Result holds something other than a strategy. */
type GivesMember<R> = [OkOf<R>] extends [Member]
  ? unknown
  : { "the function must give a Result of a strategy": never };

/**
 * Checks a spec against the names of members that are not built yet. It finds the mistakes that
 * composing it would, and builds nothing.
 */
export function compose(
  spec: unknown,
  names: readonly string[],
): Result<void, MultiError<ValidationError>>;
/**
 * Composes members that `create` gives. It is asked once for each name in the spec. Its errors join
 * the mistakes, at the name's path, and so does an `UnexpectedError` if it throws.
 */
export function compose<R extends ResultLike>(
  spec: unknown,
  create: ((name: string) => R) & GivesMember<R>,
  options?: ComposeOptions<ErrorOf<Held<R>>>,
): Result<ComposedOf<Held<R>>, MultiError<ValidationError | Leaf<ErrOf<R>> | UnexpectedError>>;
/**
 * Builds an async strategy from plain data, or gives every mistake in that data at its path.
 * A spec is a member's name, or an object with one of `use`, `choose`, `fallback`, `race` and
 * `balance`, beside which may stand `name`, that combination's options and `protect`'s keys.
 *
 * - It never throws on a spec. An empty list, `null`, a spec inside itself, and more than 32 levels or
 *   10,000 nodes are mistakes. `undefined` counts as absent. A number in a string is refused.
 * - A name that stands twice is one strategy, but each place has its own breaker and limits.
 * - The spec uses the record's keys. Errors, events and `circuits` use the strategy's own name. `name`
 *   beside `use` replaces that, except in the events of its function.
 *
 * @example
 * compose({ fallback: [{ use: "eu", timeout: 500 }, "us"] }, { eu, us }); // Ok(strategy)
 * compose({ use: "eu", timeuot: 500 }, { eu, us }); // Err, at the path ["timeuot"]
 */
export function compose<Table extends { readonly [K in keyof Table]: Member }>(
  spec: unknown,
  members: Table & { readonly [Symbol.iterator]?: never; readonly call?: Member },
  options?: ComposeOptions<ErrorOf<Table[keyof Table]>>,
): Result<ComposedOf<Table[keyof Table]>, MultiError<ValidationError>>;
export function compose(spec: unknown, members: unknown, options: object = {}): unknown {
  const lookUp = lookupIn(members);
  expectKnownKeys("compose", options, ["isFinal", "onStateChange"]);
  const { isFinal, onStateChange }: ComposeOptions = options;
  if (isFinal !== undefined) expectFunction("isFinal", isFinal);
  if (onStateChange !== undefined) expectFunction("onStateChange", onStateChange);

  const mistakes = new Mistakes();
  const checked = readSpec(spec, lookUp, mistakes);
  if (!checked || mistakes.failures.length > 0) return err(new MultiError(mistakes.failures));
  return ok(Array.isArray(members) ? undefined : assemble(checked, isFinal, onStateChange));
}
