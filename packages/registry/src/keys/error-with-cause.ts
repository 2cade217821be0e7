import { showingCauses } from "@muster/internal";
import { defineError, MultiError } from "@muster/result";

/** `defineError`, for an error whose `stack` and console form also show its cause. */
export const defineErrorWithCause = ((...args: Parameters<typeof defineError>) =>
  // Sound because the subclass changes only how an error is shown.
  showingCauses(MultiError, defineError(...args))) as typeof defineError;
