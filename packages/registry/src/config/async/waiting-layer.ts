import type { UnexpectedError, ValidationError, Failure } from "@muster/result";
import { within } from "../../waiting/within.js";
import { defineLayer, type AddLayer, type Waiting } from "../layer.js";
import { traceSources } from "../sources.js";
import { toOrigin } from "../write.js";

type LayerError = ValidationError | UnexpectedError;

/**
 * A layer that is read from a file, a vault or a server, once in each check. `name` is the source of
 * its values and its failures. The signal that `read` gets fires at the check's deadline or abort.
 * `toError` gets what `read` rejected with, or the `TimeoutError` of its deadline.
 */
export function waitingLayer(
  name: string,
  toError: (cause: unknown) => LayerError,
  read: (waiting: Waiting & { readonly signal: AbortSignal }) => Promise<AddLayer>,
): object {
  return defineLayer(name, async ({ timeoutMs, signal }) => {
    if (signal?.aborted) return () => undefined;
    const controller = new AbortController();
    const fail = (cause: unknown): AddLayer => failedLayer(toError(cause));
    const reading = read({ timeoutMs, signal: controller.signal }).catch(fail);
    const outcome = await within(reading, timeoutMs, signal);
    if (outcome instanceof Error) controller.abort(signal?.aborted ? signal.reason : outcome);
    const add = outcome instanceof Error ? fail(outcome) : outcome;
    return (draft, source = name) => {
      traceSources(draft);
      add(draft, source);
    };
  });
}

/** Stands for a layer that could not be read. Options and missing needs then go unchecked. */
export function failedLayer(error: LayerError, at?: Failure["at"]): AddLayer {
  return (draft, source) => {
    draft.failures.push({ path: [], error, ...toOrigin(source, at) });
    draft.isIncomplete = true;
  };
}
