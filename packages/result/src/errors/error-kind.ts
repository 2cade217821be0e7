import { hasBrand } from "@muster/internal";
import { KIND } from "../inspect/brands.js";

/** An error from `defineError`. `name` identifies it in a union. `scope` separates errors of one name. */
export interface DefinedError<
  Name extends string = string,
  Data = unknown,
  Scope extends string | undefined = string | undefined,
> extends Error {
  readonly name: Name;
  readonly scope: Scope;
  readonly data: Data;
  /** What to try. */
  readonly help?: string;
}

/** The last argument of a defined error's constructor. */
export interface DefinedErrorOptions {
  /** The error that led to this one. */
  cause?: unknown;
  /** Replaces the help of the error's class. */
  help?: string | undefined;
}

/** A class of errors, made with the arguments `Args`. */
export interface ErrorClass<Args extends unknown[], Instance> {
  new (...args: Args): Instance;
  /**
   * A type guard that compares scope and name, so it also works across package copies and after
   * deserializing. For that reason it does not narrow to members that a subclass adds: keep those
   * in `data`, or use `instanceof`. Needs no `this`.
   */
  readonly is: (value: unknown) => value is Instance;
}

/** The base class of one kind of error, whose constructor takes the finished message. */
export function errorKind<Name extends string, Scope extends string | undefined, Data = undefined>(
  name: Name,
  scope: Scope,
): ErrorClass<[string, (DefinedErrorOptions | undefined)?], DefinedError<Name, Data, Scope>> {
  const kind = `${scope ?? ""}:${name}`;

  class Kind extends Error {
    declare readonly name: Name;
    declare readonly scope: Scope;
    declare readonly data: Data;
    declare readonly help?: string;

    constructor(message: string, options?: DefinedErrorOptions) {
      super(message, options);
      if (options?.help !== undefined) this.help = options.help;
    }

    static readonly is = (value: unknown): value is Kind => hasBrand(value, KIND, kind);
  }

  // On the prototype, so that `name` is already set when the engine writes the stack's first line.
  defineHidden(Kind.prototype, { name, scope, [KIND]: kind });
  return Kind;
}

/** Adds properties that, like an Error's own `message`, stay out of `Object.keys` and JSON. */
export function defineHidden(target: object, values: Record<PropertyKey, unknown>): void {
  for (const key of Reflect.ownKeys(values)) {
    Object.defineProperty(target, key, { value: values[key], writable: true, configurable: true });
  }
}
