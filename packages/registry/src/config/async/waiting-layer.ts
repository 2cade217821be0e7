import type { UnexpectedError, ValidationError, Failure } from "@muster/result";
import { settle } from "../../waiting/settle.js";
import { within } from "../../waiting/within.js";
import { defineLayer, type AddLayer, type Waiting } from "../layer.js";
import { traceSources } from "../sources.js";
import { toOrigin } from "../write.js";

/** How a layer is read from somewhere else: a file, a vault or a server. */
export interface Reader {
  /** Runs once in each check. Its signal fires at the check's deadline or abort. */
  readonly read: (waiting: Waiting & { readonly signal: AbortSignal }) => Promise<AddLayer>;
  /** The error to report for what `read` rejected with, or for the `TimeoutError` of its deadline. */
  readonly toError: (cause: unknown) => ValidationError | UnexpectedError;
}

/** A layer that the check has to wait for. `name` is the source of its values and its failures. */
export function waitingLayer(name: string, { read, toError }: Reader): object {
  return defineLayer(name, async ({ timeoutMs, signal }) => {
    if (signal?.aborted) return () => undefined;
    const controller = new AbortController();
    const reading = settle(() => read({ timeoutMs, signal: controller.signal }));
    const outcome = await within(reading, timeoutMs, signal);
    if (outcome instanceof Error) controller.abort(signal?.aborted ? signal.reason : outcome);
    const fail = (cause: unknown): AddLayer => failedLayer(toError(cause));
    // Sound because `settle` gives the value of `read`, which is no Result.
    const add =
      outcome instanceof Error ? fail(outcome) : outcome.match((one) => one as AddLayer, fail);
    return (draft, source = name) => {
      traceSources(draft);
      add(draft, source);
    };
  });
}

/** Stands for a layer that could not be read. Options and missing needs then go unchecked. */
export function failedLayer(
  error: ValidationError | UnexpectedError,
  at?: Failure["at"],
): AddLayer {
  return (draft, source) => {
    draft.failures.push({ path: [], error, ...toOrigin(source, at) });
    draft.isIncomplete = true;
  };
}
