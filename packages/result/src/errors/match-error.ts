import { expectFunction, expectObject } from "@muster/internal";
import { describe } from "../inspect/describe.js";
import { read } from "../inspect/read.js";

/** The names of the errors in `E`. */
type NameOf<E> = E extends { readonly name: infer Name extends string } ? Name : never;

/** The keys that handlers may have: any string, if the error's type is unknown. */
type CaseOf<E> = (unknown extends E ? string : NameOf<E>) | "_";

/** The errors in `E` whose name may be `Name`. */
type Named<E, Name> = unknown extends E
  ? E
  : E extends { readonly name: infer Own }
    ? Name extends Own
      ? E
      : never
    : never;

/** The errors in `E` that none of `Names` is sure to catch. */
type Rest<E, Names> = Exclude<E, { readonly name: Names }>;

/** A handler for each of `Cases`, given its own errors. */
type Handlers<E, Cases extends string> = {
  [Case in Cases]: (error: Case extends "_" ? Rest<E, Cases> : Named<E, Case>) => unknown;
};

/** The handlers that are missing, so that the compiler's message names them. */
type Missing<E, Cases> = [Rest<E, Cases>] extends [never]
  ? unknown
  : Record<MissingCase<Rest<E, Cases>>, unknown>;

/** The key that would catch `E`: its name if that is a literal, or else `_`. */
type MissingCase<E> = E extends { readonly name: infer Name extends string }
  ? string extends Name
    ? "_"
    : Name
  : "_";

/** What any of the handlers returns. */
type Returned<H> = {
  [Case in keyof H]: H[Case] extends (error: never) => infer R ? R : never;
}[keyof H];

/**
 * Calls the handler under the error's `name`, or else `_`. Without `_`, a missing case is a type
 * error. It looks at the name alone: for a value of unknown origin, use the class's `is`.
 *
 * @example
 * matchError(error, { NotFound: (e) => e.data.id, _: (rest) => rest.message });
 */
export function matchError<E, Cases extends CaseOf<E>, H extends Handlers<E, Cases>>(
  error: E,
  handlers: H & Record<Cases, unknown> & NoInfer<{ _: unknown } | Missing<E, Cases>>,
): Returned<H>;
export function matchError(error: unknown, handlers: unknown): unknown {
  expectObject("handlers", handlers);
  const name = read(error, "name");
  const key = typeof name === "string" && Object.hasOwn(handlers, name) ? name : "_";
  const handler = (handlers as Record<string, ((error: unknown) => unknown) | undefined>)[key];
  if (!handler) {
    const message = `Expected a handler, or _, for this error: ${describe(error)}`;
    throw new TypeError(message, { cause: error });
  }
  expectFunction(`the handler ${key}`, handler);
  return handler(error);
}
