import { defineErrorWithCause } from "../keys/error-with-cause.js";

/**
 * Why a module could not be used. More reasons may be added.
 *
 * - `not-found`: a path does not exist, or a package is not installed. The help has the install command.
 * - `failed`: the module has a syntax error, threw, or imports something that is missing. See `cause`.
 * - `timeout`: the import did not finish in time, usually because of a top-level `await`. An import
 *   cannot be cancelled, so the module may still register something later.
 * - `not-registered`: a lazy module loaded without registering its key.
 * - `second-copy`: the modules defined a second host of this name, and registered plugins only with
 *   that one. This is not reported if they start it themselves, or if your host has all its plugins too.
 * - `incompatible`: a plugin's package is made for other versions of the tool. None of its code ran.
 * - `not-a-plugin`: a plugin's module does not have a plugin definition as its default export.
 */
export type LoadReason =
  | "not-found"
  | "failed"
  | "timeout"
  | "not-registered"
  | "second-copy"
  | "incompatible"
  | "not-a-plugin";

const WHAT_HAPPENED: Record<LoadReason, string> = {
  "not-found": "was not found",
  failed: "failed to load",
  timeout: "did not finish loading in time",
  "not-registered": "loaded, but did not register the key reserved for it",
  "second-copy": "registered with a second copy of the host",
  incompatible: "is incompatible",
  "not-a-plugin": "is not a plugin",
};

/**
 * A module could not be found, imported or used. `data.reason` says which, and `data.detail` may say
 * more. `cause` is what the import threw, if anything.
 */
export class LoadError
  extends /* @__PURE__ */ defineErrorWithCause("LoadError", {
    scope: "muster",
    stack: false,
    message: (data: { module: string; reason: LoadReason; detail?: string }) =>
      `Module ${JSON.stringify(data.module)} ${WHAT_HAPPENED[data.reason]}` +
      (data.detail ? `: ${data.detail}` : ""),
  }) {}
