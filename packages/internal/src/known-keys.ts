import { expectObject } from "./arguments.js";
import { suggester } from "./suggest.js";

/** The candidate that is spelled most nearly like `name`, if any is near. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  return suggester(candidates)(name)[0];
}

/**
 * Throws a TypeError unless `options` is an object with known keys only: a misspelt option would
 * otherwise be a setting that silently does nothing. `what` names the function that takes them.
 */
export function expectKnownKeys(what: string, options: unknown, known: readonly string[]): void {
  expectObject(`the options of ${what}`, options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const nearest = suggest(unknown, known);
  const advice = nearest ? `Did you mean "${nearest}"?` : `It takes ${known.join(", ")}.`;
  throw new TypeError(`${what} has no option ${JSON.stringify(unknown)}. ${advice}`);
}

/** The same for a function with one option. It keeps the spelling code, 0.7 kB, out of a bundle. */
export function expectOnlyKey(what: string, options: unknown, known: string): void {
  expectObject(`the options of ${what}`, options);
  const unknown = Object.keys(options).find((key) => key !== known);
  if (unknown === undefined) return;
  throw new TypeError(`${what} has no option ${JSON.stringify(unknown)}. Did you mean "${known}"?`);
}
