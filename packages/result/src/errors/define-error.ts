import { expectCount, expectName, expectObject, misuse, swapStackLimit } from "@muster/internal";
import { DATALESS, EXPOSED, STACKLESS, STATUS } from "../inspect/brands.js";
import { defineHidden, errorKind } from "./error-kind.js";
import type { DefinedError, DefinedErrorOptions, ErrorClass } from "./error-kind.js";

/** The settings of an error class, apart from its message and help. */
interface Traits<Scope> {
  /** Keeps this error apart from another library's of the same name. */
  scope?: Scope;
  /** An HTTP status from 400 to 599. Marks the message as fit for clients: see `toProblem`. */
  status?: number | undefined;
  /** `false` skips the stack trace, for errors that are expected and many. Default `true`. */
  stack?: boolean | undefined;
}

/** Defines an error that carries data. */
export interface DataErrorDefinition<Data, Scope> extends Traits<Scope> {
  /** What failed. The type of its parameter is the type of the error's `data`. */
  message: (data: Data) => string;
  /** What to try. */
  help?: string | ((data: NoInfer<Data>) => string | undefined) | undefined;
}

/** Defines an error that has no data. */
export interface PlainErrorDefinition<Scope> extends Traits<Scope> {
  /** What failed. */
  message: string;
  /** What to try. */
  help?: string | (() => string | undefined) | undefined;
}

/** Separate from the definitions, since an interface cannot say that `expose` requires `status`. */
type Exposure =
  | { expose?: false | undefined }
  | {
      /** Lets `toProblem` send the error's `data` to clients. Needs a `status`. Default `false`. */
      expose: boolean | undefined;
      status: number;
    };

/**
 * Makes a base class for native errors with a literal `name`, typed `data` and a guard, `is`.
 * Its constructor takes `(data, { cause, help }?)`.
 *
 * @example
 * class NotFound extends defineError("NotFound", {
 *   message: (data: { id: string }) => `No user ${data.id}`,
 * }) {}
 * new NotFound({ id: "7" }).message; // "No user 7"
 */
export function defineError<
  Name extends string,
  Data,
  Scope extends string | undefined = undefined,
>(
  name: Name,
  definition: DataErrorDefinition<Data, Scope> & Exposure,
): ErrorClass<[data: Data, options?: DefinedErrorOptions], DefinedError<Name, Data, Scope>>;
/** With a plain string as its message, the error has no data: `new Closed({ cause })`. */
export function defineError<Name extends string, Scope extends string | undefined = undefined>(
  name: Name,
  definition: PlainErrorDefinition<Scope> & Exposure,
): ErrorClass<[options?: DefinedErrorOptions], DefinedError<Name, undefined, Scope>>;
export function defineError(name: string, definition: Definition & Exposure): unknown {
  checkDefinition(name, definition);
  const { message, help, scope, status, expose, stack = true } = definition;
  const hasData = typeof message === "function";

  const Kind = errorKind<string, string | undefined, unknown>(name, scope);
  const brands = { [STATUS]: status, [EXPOSED]: expose, [STACKLESS]: !stack, [DATALESS]: !hasData };
  defineHidden(Kind.prototype as object, brands);

  return class extends Kind {
    declare data: unknown;
    declare help?: string;

    constructor(first?: DefinedErrorOptions, second?: DefinedErrorOptions) {
      const text = hasData ? message(first) : message;
      const limit = stack ? undefined : swapStackLimit(0);
      try {
        super(text, hasData ? second : first);
      } finally {
        if (limit !== undefined) swapStackLimit(limit);
      }
      if (hasData) this.data = first;
      if (help === undefined || this.help !== undefined) return;
      const advice = typeof help === "string" ? help : help(this.data);
      if (advice !== undefined) this.help = advice;
    }
  };
}

type Definition =
  DataErrorDefinition<unknown, string | undefined> | PlainErrorDefinition<string | undefined>;

function checkDefinition(name: unknown, definition: unknown): void {
  expectName("the error's name", name);
  expectObject("the definition", definition);
  const given = definition as Record<string, unknown>;
  const { message, help = "", scope, status, expose = false } = given;
  for (const [what, text] of Object.entries({ message, help })) {
    if (typeof text !== "string" && typeof text !== "function") {
      throw misuse(what, "a string or a function", text);
    }
  }
  if (scope !== undefined) expectName("scope", scope);
  if (typeof expose !== "boolean") throw misuse("expose", "a boolean", expose);
  if (status === undefined && !expose) return;
  expectCount(expose ? "the status of an exposed error" : "status", status, 400);
  if (status > 599) throw new RangeError(`Expected status to be at most 599, got ${status}`);
}
