import type { AbortError, UnexpectedError } from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { RunOptions } from "../run/run.js";
import type { Explanation } from "./explanation.js";

/** What sync and async strategies have in common. */
export interface BaseStrategy<Input, Output, Error> {
  readonly name: string;
  /**
   * Who applies to this input, and why. It asks conditions, runs nothing and never throws. It lists
   * every member of a combination, but of a `dispatch` only the one that the tag names.
   */
  readonly explain: (input: Input) => Explanation;
  /**
   * A brand that exists only in the type: strategies are made by this package's functions, and
   * a spread copy is refused as a member.
   * The key is a string because a symbol would differ between the ESM and the CJS types.
   */
  readonly "~strategy": { readonly output: Output; readonly error: Error };
}

/** One named way to turn an input into a Result, at once. */
export interface Strategy<Input, Output, Error = never> extends BaseStrategy<Input, Output, Error> {
  readonly isAsync: false;
  /** Runs it, without asking its own `when`. Throws only if `options` is malformed. */
  readonly run: (input: Input, options?: RunOptions) => Result<Output, Error | UnexpectedError>;
}

/** One named way to turn an input into a Result, later. */
export interface AsyncStrategy<Input, Output, Error = never> extends BaseStrategy<
  Input,
  Output,
  Error
> {
  readonly isAsync: true;
  /** Runs it, without asking its own `when`. Never rejects; throws only if `options` is malformed. */
  readonly run: (
    input: Input,
    options?: RunOptions,
  ) => ResultAsync<Output, Error | UnexpectedError | AbortError>;
}

/** Either kind: the product of a registry that holds both, say. */
export type AnyStrategy<Input, Output, Error = never> =
  Strategy<Input, Output, Error> | AsyncStrategy<Input, Output, Error>;
