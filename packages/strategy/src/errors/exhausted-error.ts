import { showingCauses } from "@muster/internal";
import { defineError, MultiError, type Failure } from "@muster/result";
import { err, type Err } from "neverthrow";

/** Every member of a `fallback` or a `race`, or every attempt of a `retry`, failed. */
export class ExhaustedError<E = unknown>
  extends /* @__PURE__ */ showingCauses(
    MultiError,
    /* @__PURE__ */ defineError("ExhaustedError", {
      scope: "muster",
      stack: false,
      message: (data: { strategy: string }) => `Every try of "${data.strategy}" failed`,
    }),
  )
{
  /** Narrows to this class, and so to its typed `cause`. */
  declare static readonly is: (value: unknown) => value is ExhaustedError;

  // Without it, `instanceof` would make the failures `any`.
  declare static readonly [Symbol.hasInstance]: (value: unknown) => value is ExhaustedError;

  /** Every failure in order, with its member's name or its attempt as `source`. */
  declare readonly cause: MultiError<E>;
}

/** The Result of a strategy whose every try failed. */
export function exhausted(
  strategy: string,
  failures: Failure[],
  help?: string,
): Err<never, unknown> {
  return err(new ExhaustedError({ strategy }, { cause: new MultiError(failures), help }));
}
