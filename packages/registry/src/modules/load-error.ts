import { showingCauses } from "@muster/internal";
import { defineError, MultiError } from "@muster/result";

/** Why a module could not be used. More reasons may be added. */
export type LoadReason = "not-found" | "failed" | "timeout" | "not-registered" | "second-copy";

const WHAT_HAPPENED: Record<LoadReason, string> = {
  "not-found": "was not found",
  failed: "failed to load",
  timeout: "did not finish loading in time",
  "not-registered": "loaded, but did not register the key reserved for it",
  "second-copy": "registered with a second copy of the host",
};

/** A module could not be found, imported or used. `cause` is what its import threw, if anything. */
export class LoadError
  extends /* @__PURE__ */ showingCauses(
    MultiError,
    /* @__PURE__ */ defineError("LoadError", {
      scope: "muster",
      stack: false,
      message: (data: { module: string; reason: LoadReason }) =>
        `Module ${JSON.stringify(data.module)} ${WHAT_HAPPENED[data.reason]}`,
    }),
  ) {}
