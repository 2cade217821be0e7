import { isThrownErr } from "@muster/internal";
import { describe } from "../inspect/describe.js";
import { maskText } from "../inspect/mask-text.js";
import { counted } from "../render/text.js";
import { defineError } from "./define-error.js";
import { errorKind, type DefinedErrorOptions } from "./error-kind.js";
import { withCausesInStack } from "./causes-in-stack.js";

/** Something threw or rejected. `cause` is that value, untouched; the message describes it. */
export class UnexpectedError
  extends /* @__PURE__ */ withCausesInStack(/* @__PURE__ */ errorKind("UnexpectedError", "muster"))
{
  constructor(options: DefinedErrorOptions & { cause: unknown }) {
    // The text is cut short, or each error in a chain would repeat all the messages below it.
    super(`Unexpected error: ${maskText(describe(options.cause), 1000)}`, options);
  }
}

/** The error for a throw from a callback that may return a Result, and so may use `throwOnErr`. */
export function errorOfThrow(thrown: unknown): unknown {
  return isThrownErr(thrown) ? thrown.cause : new UnexpectedError({ cause: thrown });
}

/**
 * The caller's signal fired. `cause` is the signal's reason. From a strategy, it also holds the
 * failures that came before: `findError(error, MultiError.is)`.
 */
export class AbortError
  extends /* @__PURE__ */ defineError("AbortError", {
    scope: "muster",
    message: "The operation was aborted",
  }) {}

/**
 * A deadline of `data.ms` passed. From a strategy, it also holds the failures that came before:
 * `findError(error, MultiError.is)`.
 */
export class TimeoutError
  extends /* @__PURE__ */ defineError("TimeoutError", {
    scope: "muster",
    message: (data: { ms: number }) => `Timed out after ${data.ms} ms`,
  }) {}

/** One issue from a schema, with status 422. Its path is on the failure that holds it. */
export class ValidationError
  extends /* @__PURE__ */ defineError("ValidationError", {
    scope: "muster",
    message: (data: { message: string }) => data.message,
    status: 422,
    stack: false,
  })
{
  /** Narrows to this class, and so to its `issue`. */
  declare static readonly is: (value: unknown) => value is ValidationError;

  /**
   * From `validate`: the schema's own object, with its code and limits. It may hold the input, so
   * it is never printed, compared or serialized.
   */
  declare readonly issue?: { readonly message: string; readonly [detail: string]: unknown };
}

/** Represents `data.count` errors that were counted but not kept. */
export class OmittedError
  extends /* @__PURE__ */ defineError("OmittedError", {
    scope: "muster",
    message: (data: { count: number }) => `${counted(data.count, "more error")} omitted`,
    stack: false,
  }) {}

/** Says what was being done when `cause` happened. `withContext` makes one. */
export class ContextError<E = unknown>
  extends /* @__PURE__ */ withCausesInStack(/* @__PURE__ */ errorKind("ContextError", "muster"))
{
  // Without it, `instanceof` would make `cause` an `any`.
  declare static readonly [Symbol.hasInstance]: (value: unknown) => value is ContextError;
  declare readonly cause: E;

  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- it infers E
  constructor(message: string, options: DefinedErrorOptions & { cause: E }) {
    super(message, options);
  }
}

/** `deserializeResult` was given something that `serializeResult` did not write. */
export class MalformedResultError
  extends /* @__PURE__ */ defineError("MalformedResultError", {
    scope: "muster",
    message: "Expected { ok: true, value } or { ok: false, error }",
    help: "Pass what serializeResult gave. If it travelled as text, call JSON.parse first.",
  }) {}

/**
 * The `undo` of the step `data.step` failed, so that step's effect remains. `cause` is the undo's
 * error. `retry` stops at an error that holds one, since another attempt would repeat the effect.
 */
export class UndoError
  extends /* @__PURE__ */ withCausesInStack(
    /* @__PURE__ */ defineError("UndoError", {
      scope: "muster",
      message: (data: { step: string }) => `Could not undo ${JSON.stringify(data.step)}`,
    }),
  ) {}
