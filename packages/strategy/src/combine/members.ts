import { misuse } from "@muster/internal";
import type { UnexpectedError } from "@muster/result";
import type { AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, type Node } from "../define/node.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";

/** Any strategy. It names no input, so a member written inline keeps the types it declares. */
export type Member = {
  readonly isAsync: boolean;
  readonly "~strategy": { readonly output: unknown; readonly error: unknown };
};

/** A tuple or an array of strategies. */
export type Members = readonly Member[] | readonly [];

/** What every strategy in the union `S` accepts. */
export type InputOf<S> = [S] extends [{ readonly explain: (input: infer Input) => unknown }]
  ? Input
  : never;

/** What any strategy in the union `S` gives. */
export type OutputOf<S extends Member> = S["~strategy"]["output"];

/** The errors that any strategy in the union `S` declares. */
export type ErrorOf<S extends Member> = S["~strategy"]["error"];

/** Everything that a member can fail with, except an abort. */
export type FailureOf<S extends Member> = ErrorOf<S> | UnexpectedError;

/** A list whose first member is async. It is the usual case, and saves the compiler a search. */
type AsyncFirst = { readonly 0: { readonly isAsync: true } };

/** Whether a tuple, or a table with known keys, is sure to hold an async strategy. */
type HoldsAsync<M> = M extends AsyncFirst
  ? true
  : true extends (M extends readonly unknown[] ? AsyncInList<M> : SomeAsync<M, keyof M>)
    ? true
    : false;

/** Looks at the fixed positions, and then, from the end, at the members after a spread. */
type AsyncInList<M extends readonly unknown[]> =
  | SomeAsync<M, keyof M & `${number}`>
  | (number extends M["length"]
      ? M extends readonly [...infer Rest, infer Last]
        ? SomeAsync<[Last], "0"> | AsyncInList<Rest>
        : never
      : never);

/** Whether one of the keys `K` is always there and always async. An index signature is neither. */
type SomeAsync<M, K extends keyof M> = K extends unknown
  ? Partial<Record<K, unknown>> extends Record<K, unknown>
    ? never
    : M[K] extends { isAsync: true }
      ? true
      : never
  : never;

/** Whether the combination of `M`, whose members are `S`, is async; `boolean` if the type cannot tell. */
export type IsAsync<M, S extends Member, Async extends boolean> = [Async] extends [true]
  ? true
  : true extends S["isAsync"]
    ? HoldsAsync<M> extends true
      ? true
      : boolean
    : Async;

/** Refuses members that may or may not turn out async. */
export type Decided<Async extends boolean> = boolean extends Async
  ? { "this list may turn out empty or all sync: pass { async: true }": never }
  : unknown;

/** The list `M`, unless it may or may not turn out async: the compiler's error then says what to do. */
export type DecidedList<M extends Members, Async extends boolean> =
  boolean extends IsAsync<M, M[number], Async>
    ? "a list that may turn out empty or all sync needs the option { async: true }"
    : M;

/** The sync or the async strategy type. */
export type Combined<Async extends boolean, Input, Output, Error> = Async extends true
  ? AsyncStrategy<Input, Output, Error>
  : Strategy<Input, Output, Error>;

/** A combination that gives the Result of one of the members `M`, if any applies. */
export type OneOf<M extends Members, Async extends boolean> = Combined<
  IsAsync<M, M[number], Async>,
  InputOf<M[number]>,
  OutputOf<M[number]>,
  ErrorOf<M[number]> | NoStrategyError
>;

/** The members' nodes, in a list of our own: a later change to the user's array changes nothing. */
export function nodesOf(members: unknown): Node[] {
  if (!Array.isArray(members)) throw misuse("members", "an array of strategies", members);
  return Array.from(members, (member, index) => nodeOf(`members[${index}]`, member));
}
