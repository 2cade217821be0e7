import { ignoreRejection, isThrownErr, misuse, safely } from "@muster/internal";
import { isMulti, KIND } from "../inspect/brands.js";
import { read } from "../inspect/read.js";
import { UnexpectedError } from "./built-in.js";
import type { DefinedError } from "./error-kind.js";

/** One entry of `expect`: an error class, or a type guard. */
type Expectation =
  (abstract new (...args: never) => unknown) | ((thrown: unknown) => thrown is unknown);

/** The value of `expect`. */
export type Expectations = readonly Expectation[];

/** The type of an `expect` that is absent. With `[]`, a guard written inline would not compile. */
export type NoExpectations = readonly ((thrown: unknown) => thrown is never)[];

/** The errors that the entries of an `expect` list match. */
export type MatchedBy<List extends Expectations> = MatchOf<List[number]>;

/** The errors that one entry matches. */
type MatchOf<Entry> = Entry extends abstract new (...args: never) => infer Instance
  ? Instance extends DefinedError
    ? KindOf<Entry, Instance>
    : Instance
  : Guarded<Entry>;

/** Our classes match by `is`, which does not promise the members that a subclass adds. */
type KindOf<Class, Instance> = Class extends { readonly is: infer Is }
  ? Guarded<Is> extends Instance
    ? Instance
    : Guarded<Is>
  : Instance;

/** The type that a type guard narrows to. */
type Guarded<Guard> = Guard extends (thrown: unknown) => thrown is infer Match ? Match : never;

/** Returns `list`. Throws a TypeError unless it is absent or an array of functions. */
export function checkExpectations(list: unknown): Expectations | undefined {
  if (list === undefined) return undefined;
  if (!Array.isArray(list)) throw misuse("expect", "an array of classes and type guards", list);
  const index = list.findIndex((entry) => typeof entry !== "function");
  if (index >= 0) throw misuse(`expect[${index}]`, "an error class or a type guard", list[index]);
  return list as Expectations;
}

/** The error for a thrown value: the value itself if it is expected. */
export function errorFor(thrown: unknown, expect: Expectations = []): unknown {
  // `expect: [Error]` must not match the Error in which `throwOnErr` carries an Err.
  if (isThrownErr(thrown)) return thrown.cause;
  // An entry that throws does not match. Calling a class that is not an Error's also throws.
  const isExpected = expect.some((entry) => safely(() => matches(entry, thrown)));
  return isExpected ? thrown : new UnexpectedError({ cause: thrown });
}

/** Whether `entry` matches the thrown value. */
function matches(entry: Expectation, thrown: unknown): boolean {
  const prototype = read(entry, "prototype");
  if (read(prototype, KIND) || isMulti(prototype)) return passes(read(entry, "is"), thrown);
  if (prototype && thrown instanceof entry) return true;
  // A guard written with `function` has a prototype too, but only an error class's has a message.
  return read(prototype, "message") === undefined && passes(entry, thrown);
}

function passes(guard: unknown, thrown: unknown): boolean {
  const answer = (guard as (thrown: unknown) => unknown)(thrown);
  ignoreRejection(answer);
  return answer === true;
}
