import { expectFunction } from "@muster/internal";
import { condition, verdict, wordingOf, type Condition, type Predicate } from "./condition.js";

/** Marks the wording of `and` and `or`, which needs brackets inside another. */
const COMPOUND = /* @__PURE__ */ Symbol.for("muster.strategy.compound");

/** What every one of the predicates accepts. */
type SharedInput<P extends readonly unknown[]> =
  P[number] extends Predicate<infer Input> ? Input : never;

/**
 * Holds when all of them hold. Asks from left to right and stops at the first no.
 *
 * @example
 * and(isDomestic, not(isHeavy)).description; // "order is domestic and not order is heavy"
 */
export function and<Input>(...predicates: Predicate<Input>[]): Condition<Input>;
export function and<P extends Predicate<never>[]>(...predicates: P): Condition<SharedInput<P>>;
export function and(...predicates: Predicate<never>[]): Condition<never> {
  return join("and", predicates, false);
}

/** Holds when any of them holds. Asks from left to right and stops at the first yes. */
export function or<Input>(...predicates: Predicate<Input>[]): Condition<Input>;
export function or<P extends Predicate<never>[]>(...predicates: P): Condition<SharedInput<P>>;
export function or(...predicates: Predicate<never>[]): Condition<never> {
  return join("or", predicates, true);
}

/** Holds when `predicate` does not. */
export function not<Input>(predicate: Predicate<Input>): Condition<Input> {
  const wording = operand(predicate);
  return condition(`not ${wording}`, (input) => !verdict(wording, predicate(input)));
}

function join(word: string, predicates: Predicate<never>[], decisive: boolean): Condition<never> {
  const wording = predicates.map(operand).join(` ${word} `) || (decisive ? "never" : "always");
  const joined = condition(wording, (input: never) => {
    const isDecided = predicates.some((each) => verdict(wording, each(input)) === decisive);
    return isDecided === decisive;
  });
  return Object.assign(joined, { [COMPOUND]: true });
}

function operand(predicate: Predicate<never>): string {
  expectFunction("a condition", predicate);
  return COMPOUND in predicate ? `(${wordingOf(predicate)})` : wordingOf(predicate);
}
