import { AbortError, MultiError, UnexpectedError } from "@muster/result";
import type { Failure, TimeoutError } from "@muster/result";
import { checkOptionsAsync } from "../../options/check-options.js";
import { settle } from "../../waiting/settle.js";
import { within } from "../../waiting/within.js";
import type { Attempt, Verdict } from "../../config/examine.js";
import type { Waiting } from "../../config/layer.js";
import type { Plugin } from "../defining/plugin.js";
import { isCheckError } from "../reporting/errors.js";

/**
 * Checks options with a plugin's schema and then its `prepare`. Each call has the full deadline.
 * Without `needs`, `prepare` is not called.
 */
export function attemptOn(
  plugin: Plugin,
  needs: object | undefined,
  { timeoutMs, signal }: Waiting,
): Attempt {
  const ms = plugin.timeoutMs ?? timeoutMs;
  return async (given, last) => {
    const checked = await within(checkOptionsAsync(plugin, given), ms, signal);
    if (checked instanceof Error) {
      return unanswered(checked, "The plugin's options schema is async, and did not answer.");
    }
    if (checked.isErr()) return { stage: "schema", failures: checked.error.failures };

    const options = checked.value;
    const { prepare } = plugin;
    if (!prepare || !needs || last === "schema" || signal?.aborted) {
      return { stage: "schema", failures: [], options };
    }
    const controller = new AbortController();
    const preparing = settle(() => prepare({ options, needs, signal: controller.signal }));
    const outcome = await within(preparing, ms, signal);
    if (outcome instanceof Error) {
      controller.abort(signal?.aborted ? signal.reason : outcome);
      const help = "The plugin's prepare did not finish. Its timeoutMs sets how long it has.";
      return unanswered(outcome, help);
    }
    if (outcome.isOk()) return { stage: "prepare", failures: [], options, prepared: outcome.value };
    const { error } = outcome;
    const failures = MultiError.is(error) ? error.failures : [{ path: [], error }];
    return { stage: "prepare", failures: failures.map(toCheckFailure) };
  };
}

/** Any error that is not a `CheckError` is wrapped in an `UnexpectedError`. */
function toCheckFailure({ error, ...place }: Failure): Failure<Error> {
  return { ...place, error: isCheckError(error) ? error : new UnexpectedError({ cause: error }) };
}

/** An abort is not a plugin's failure. It is added once, at the end of the report. */
function unanswered(cause: TimeoutError | AbortError, help: string): Verdict {
  const error = new UnexpectedError({ cause, help });
  return { stage: "unanswered", failures: AbortError.is(cause) ? [] : [{ path: [], error }] };
}
