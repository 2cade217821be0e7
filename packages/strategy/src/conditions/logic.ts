import { expectFunction } from "@muster/internal";
import { condition, descriptionOf, readAnswer } from "./condition.js";
import type { Condition, Predicate } from "./condition.js";

/** Marks the description of `and` and `or`, which needs brackets inside another. */
const COMPOUND = /* @__PURE__ */ Symbol.for("muster.strategy.compound");

/** What every one of the predicates accepts. */
type SharedInput<P extends readonly unknown[]> =
  P[number] extends Predicate<infer Input> ? Input : never;

/**
 * Holds when all of them hold. Asks from left to right and stops at the first that does not.
 *
 * @example
 * and(isDomestic, not(isHeavy)).description; // "order is domestic and not order is heavy"
 */
export function and<Input>(...predicates: Predicate<Input>[]): Condition<Input>;
export function and<P extends Predicate<never>[]>(...predicates: P): Condition<SharedInput<P>>;
export function and(...predicates: Predicate<never>[]): Condition<never> {
  return join("and", predicates, false);
}

/**
 * Holds when any of them holds. Asks from left to right and stops at the first that does.
 *
 * @example
 * or(isDomestic, isLight).description; // "order is domestic or order is light"
 */
export function or<Input>(...predicates: Predicate<Input>[]): Condition<Input>;
export function or<P extends Predicate<never>[]>(...predicates: P): Condition<SharedInput<P>>;
export function or(...predicates: Predicate<never>[]): Condition<never> {
  return join("or", predicates, true);
}

/**
 * Holds when `predicate` does not.
 *
 * @example
 * not(isHeavy).description; // "not order is heavy"
 */
export function not<Input>(predicate: Predicate<Input>): Condition<Input> {
  const description = operand(predicate);
  return condition(`not ${description}`, (input) => !readAnswer(description, predicate(input)));
}

function join(word: string, predicates: Predicate<never>[], stopsAt: boolean): Condition<never> {
  const description = predicates.map(operand).join(` ${word} `) || (stopsAt ? "never" : "always");
  const joined = condition(description, (input: never) => {
    const hasStopped = predicates.some((each) => readAnswer(description, each(input)) === stopsAt);
    return hasStopped === stopsAt;
  });
  return Object.assign(joined, { [COMPOUND]: true });
}

function operand(predicate: Predicate<never>): string {
  expectFunction("a condition", predicate);
  return COMPOUND in predicate ? `(${descriptionOf(predicate)})` : descriptionOf(predicate);
}
