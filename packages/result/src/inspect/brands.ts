// All copies of this package share these symbols, and so recognise each other's errors.
import { hasBrand } from "@muster/internal";

/** Holds `scope:name` on every defined error. */
export const KIND = /* @__PURE__ */ Symbol.for("muster.error.kind");

/** Holds the HTTP status. A symbol, so that another library's `status` field means nothing. */
export const STATUS = /* @__PURE__ */ Symbol.for("muster.error.status");

/** Marks an error whose `data` may be sent to clients. */
export const EXPOSED = /* @__PURE__ */ Symbol.for("muster.error.exposed");

/** Marks an error whose class takes no data. */
export const DATALESS = /* @__PURE__ */ Symbol.for("muster.error.dataless");

/** Marks an error that was deserialized. Its text comes from outside, so it is not trusted. */
export const REVIVED = /* @__PURE__ */ Symbol.for("muster.error.revived");

/** Marks an error whose class captures no frames. */
export const STACKLESS = /* @__PURE__ */ Symbol.for("muster.error.stackless");

/**
 * On an error whose `stack` shows its causes, holds the frames: as text, as an object that the
 * engine gave them to, or as `null` when there are none.
 */
export const TRACE = /* @__PURE__ */ Symbol.for("muster.error.trace");

/** Marks a `MultiError`. */
export const MULTI = /* @__PURE__ */ Symbol.for("muster.multi-error");

/** Tested instead of `OmittedError.is`, which would pull `defineError` into every bundle. */
export const OMITTED_KIND = "muster:OmittedError";

/** `MultiError.is`, for the code that the class itself is built on. */
export function isMulti(value: unknown): boolean {
  return hasBrand(value, MULTI);
}

/** `UnexpectedError.is`, for the code that the class itself is built on. */
export function isUnexpected(value: unknown): boolean {
  return hasBrand(value, KIND, "muster:UnexpectedError");
}
