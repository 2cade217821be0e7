// Gives another package's errors a `stack` and a console form that show the errors under them. The
// code for that is in @muster/result, which offers it on `MultiError.prototype` without exporting it.

/** The key of the {@link StackTools}. An older release has none. Released copies share this text. */
export const STACK_TOOLS = /* @__PURE__ */ Symbol.for("muster.error.teller");

/** A class from `defineError`. */
export type AnyErrorClass = abstract new (...args: never) => Error;

/** What @muster/result offers. Released copies call these by name. */
export type StackTools = {
  /** A subclass whose errors show their causes. */
  subclass<Base extends AnyErrorClass>(base: Base): Base;
  /** Makes an existing error show its causes and members. */
  adopt(error: Error): void;
};

function stackToolsOf(holder: object): StackTools | undefined {
  return (holder as { [STACK_TOOLS]?: StackTools })[STACK_TOOLS];
}

/**
 * `base`, with a `stack` and a console form that show the causes.
 *
 * @example
 * class StopError extends showingCauses(MultiError, defineError("StopError", definition)) {}
 */
export function showingCauses<Base extends AnyErrorClass>(
  multiError: { readonly prototype: object },
  base: Base,
): Base {
  return stackToolsOf(multiError.prototype)?.subclass(base) ?? base;
}

/**
 * Attaches the `MultiError` of earlier failures to a `TimeoutError` or an `AbortError`, replacing
 * any that it had. It becomes the only member of `errors`, where every release looks for it.
 */
export function keepFailures<E extends Error>(error: E, soFar: AggregateError | undefined): E {
  if (!soFar) return error;
  Object.defineProperty(error, "errors", { value: [soFar], writable: true, configurable: true });
  stackToolsOf(soFar)?.adopt(error);
  return error;
}
