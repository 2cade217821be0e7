import { isThrownErr } from "@muster/internal";
import { UnexpectedError } from "./built-in.js";

/** The error for a throw from a callback that may return a Result, and so may use `throwOnErr`. */
export function errorOfThrow(thrown: unknown): unknown {
  return isThrownErr(thrown) ? thrown.cause : new UnexpectedError({ cause: thrown });
}
