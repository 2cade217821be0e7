import { defineError, type AbortError } from "@muster/result";
import type { DuplicateKeyError } from "../keys/clash.js";
import { defineErrorWithCause } from "../keys/error-with-cause.js";
import { ofPlugin, quote } from "../keys/quote.js";
import type { UnknownKeyError } from "../keys/unknown-key.js";
import type { LoadError } from "../modules/load-error.js";

/**
 * A factory failed. `cause` is what it threw, or returned as Err. `data.plugin` names the plugin
 * that owns the entry, if one does.
 */
export class CreateError
  extends /* @__PURE__ */ defineErrorWithCause("CreateError", {
    scope: "muster",
    message: (data: { registry: string; key: string; plugin?: string }) =>
      `Could not create ${quote(data.key)} from ${quote(data.registry)}${ofPlugin(data.plugin)}`,
  }) {}

/** `create` was called for a lazy key or an async factory. Nothing was started. */
export class AsyncOnlyError
  extends /* @__PURE__ */ defineError("AsyncOnlyError", {
    scope: "muster",
    message: (data: { registry: string; key: string }) =>
      `${quote(data.key)} in ${quote(data.registry)} is lazy or has an async factory`,
    help: "Call createAsync or fromConfigAsync instead.",
  }) {}

/** What `create` can give, apart from bad options. */
export type SyncError = UnknownKeyError | DuplicateKeyError | CreateError | AsyncOnlyError;

/** What `createAsync` can give, apart from bad options. */
export type AsyncError = UnknownKeyError | DuplicateKeyError | CreateError | LoadError | AbortError;
