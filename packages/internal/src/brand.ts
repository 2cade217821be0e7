/** Whether `value` carries a `Symbol.for` brand, which every copy of a package shares. Never throws. */
export function hasBrand(value: unknown, brand: symbol, mark: unknown = true): boolean {
  try {
    return (value as Record<symbol, unknown> | null | undefined)?.[brand] === mark;
  } catch {
    return false;
  }
}

/** Marks an error that no client may be shown, whatever its status: it tells of the server's insides. */
export const HIDDEN = /* @__PURE__ */ Symbol.for("muster.error.hidden");

/** Marks the Error in which `throwOnErr` throws an Err. All copies of the packages share it. */
export const THROWN_ERR = /* @__PURE__ */ Symbol.for("muster.error.thrown-err");

/**
 * Whether `throwOnErr` threw this. Wherever a callback may return a Result, such a throw counts as
 * if the callback had returned `err(thrown.cause)`. Never throws.
 */
export function isThrownErr(thrown: unknown): thrown is { readonly cause: unknown } {
  return hasBrand(thrown, THROWN_ERR);
}
