import { expectFunction, expectName, ignoreRejection, isThenable, misuse } from "@muster/internal";

/** Says, at once, whether a strategy applies to an input. */
export type Predicate<Input> = (input: Input) => boolean;

/** A predicate with a description, which `explain` and `NoStrategyError` quote. */
export interface Condition<Input> {
  (input: Input): boolean;
  readonly description: string;
}

/**
 * Gives a predicate a description. Describe what must be true.
 *
 * @example
 * const isDomestic = condition("order is domestic", (order: Order) => order.country === "NZ");
 * isDomestic(order); // still a function
 */
export function condition<Input>(
  description: string,
  predicate: Predicate<Input>,
): Condition<Input> {
  expectName("description", description);
  expectFunction("predicate", predicate);
  return Object.assign((input: Input) => readAnswer(description, predicate(input)), {
    description,
  });
}

/** A condition's description or a plain predicate's name. */
export function descriptionOf(predicate: Predicate<never>): string {
  const { description, name }: { description?: string; name: string } = predicate;
  // An inline `when: () => …` takes its name from the option.
  return description ?? (name && name !== "when" ? name : "an unnamed condition");
}

/** Reads a predicate's answer. A promise is refused: it would count as true, whatever it held. */
export function readAnswer(who: string, answer: unknown): boolean {
  if (typeof answer === "boolean") return answer;
  if (!isThenable(answer)) return !!answer;
  ignoreRejection(answer);
  throw misuse(`the answer of "${who}"`, "a boolean, not a promise", answer);
}
