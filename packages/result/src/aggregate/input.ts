import { isResult, isThenable, misuse, type ErrOf } from "@muster/internal";
import type { Leaf } from "../errors/multi-error.js";

/** Rules out a single Result or `ResultAsync`, which is iterable; `object` rules out a string. */
type NotOneResult = object & { andThen?: never };

/** Rules out iterables and promises, which are objects but not records. */
type RecordOnly = object & {
  [Symbol.iterator]?: never;
  [Symbol.asyncIterator]?: never;
  [Symbol.toStringTag]?: never;
};

/** A tuple, an array, an iterable or a record `I` whose members are `M`. `[]` infers tuples. */
export type Input<I, M> =
  [] | readonly M[] | (Iterable<M> & NotOneResult) | ({ [K in keyof I]: M } & RecordOnly);

/** The same, or an async iterable. */
export type AsyncInput<I, M> = Input<I, M> | (AsyncIterable<M> & NotOneResult);

/** An input that is read by iterating. Its keys are indexes. */
export type Sequence<M = unknown> = Iterable<M> | AsyncIterable<M>;

/** The members of an input. The first test saves a record from the slower tests that use `infer`. */
export type MemberOf<I> = I extends Sequence
  ? I extends readonly unknown[]
    ? I[number]
    : I extends Iterable<infer M>
      ? M
      : I extends AsyncIterable<infer M>
        ? M
        : never
  : I[keyof I];

/** The second argument of `fn`: an index, or a record's key, which is always a string. */
export type KeyOf<I> = I extends Sequence ? number : `${Exclude<keyof I, symbol>}`;

/** The flattened errors of the Results `R`, or of promises of them. */
export type LeafOf<R> = Leaf<ErrOf<Awaited<R>>>;

/** `fn`, as the untyped core of each aggregating function sees it. */
export type Mapper = (item: unknown, key: string | number) => unknown;

/** The keys of a record; `undefined` for an iterable. Anything else is a TypeError. */
export function recordKeys(input: unknown, isAsync: boolean): string[] | undefined {
  const expected = "an array, a record or an iterable";
  if (typeof input !== "object" || !input) throw misuse("input", expected, input);
  if (isResult(input) || isThenable(input)) {
    throw new TypeError(`Expected input to be ${expected}, got a lone Result or a promise`);
  }
  if (Symbol.iterator in input) return undefined;
  if (!(Symbol.asyncIterator in input)) return Object.keys(input);
  if (isAsync) return undefined;
  throw new TypeError(`Expected input to be ${expected}: an async iterable needs the async form`);
}

/** The TypeError for a member of the input that is not a Result. */
export function notAMember(key: string | number, member: unknown): TypeError {
  return misuse(`input[${JSON.stringify(key)}]`, "a Result", member);
}
