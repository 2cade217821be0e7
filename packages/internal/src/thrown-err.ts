import { hasBrand } from "./brand.js";

/** Marks the Error in which `throwOnErr` throws an Err. All copies of the packages share it. */
export const THROWN_ERR = /* @__PURE__ */ Symbol.for("muster.error.thrown-err");

/**
 * Whether `throwOnErr` threw this. Wherever a callback may return a Result, such a throw counts as
 * if the callback had returned `err(thrown.cause)`. Never throws.
 */
export function isThrownErr(thrown: unknown): thrown is { readonly cause: unknown } {
  return hasBrand(thrown, THROWN_ERR);
}
