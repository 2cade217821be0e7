import { ignoreRejection, misuse } from "@muster/internal";
import { isMulti, KIND } from "../inspect/brands.js";
import { read } from "../inspect/read.js";
import type { DefinedError } from "./error-kind.js";

/** One entry of `expect`: an error class, or a type guard. */
export type Expectation =
  (abstract new (...args: never) => unknown) | ((thrown: unknown) => thrown is unknown);

/** The type of an `expect` that is absent. With `[]`, a guard written inline would not compile. */
export type NoExpectations = readonly ((thrown: unknown) => thrown is never)[];

/** The errors that the entries of an `expect` list match. */
export type MatchedBy<List extends readonly Expectation[]> = MatchOf<List[number]>;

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

/** Throws a TypeError unless `list` is an array of functions. */
export function checkExpectations(list: unknown): void {
  if (!Array.isArray(list)) throw misuse("expect", "an array of classes and type guards", list);
  for (const [index, entry] of list.entries()) {
    if (typeof entry !== "function") {
      throw misuse(`expect[${index}]`, "an error class or a type guard", entry);
    }
  }
}

/** Whether `entry` matches the thrown value. A guard that throws does not match. */
export function matches(entry: Expectation, thrown: unknown): boolean {
  const prototype = read(entry, "prototype");
  try {
    if (read(prototype, KIND) || isMulti(prototype)) return passes(read(entry, "is"), thrown);
    if (prototype && thrown instanceof entry) return true;
    // A guard written with `function` has a prototype too, but only an error class's has a message.
    return read(prototype, "message") === undefined && passes(entry, thrown);
  } catch {
    // A class that is not an Error's also ends up here, since calling a class throws.
    return false;
  }
}

function passes(guard: unknown, thrown: unknown): boolean {
  const answer = (guard as (thrown: unknown) => unknown)(thrown);
  ignoreRejection(answer);
  return answer === true;
}
