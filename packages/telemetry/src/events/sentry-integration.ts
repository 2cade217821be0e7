import { expectKnownKeys } from "@muster/internal";
import { serializeError } from "@muster/result";
import { bytesOf, clip } from "./bytes.js";
import { fitting, toValues } from "./exception-values.js";
import { addExactFingerprint, finishFingerprint } from "./fingerprint.js";
import { errorIn, listExceptions } from "./list-exceptions.js";
import type { SentryEvent, SentryIntegration, StackParser } from "./sentry-shapes.js";
import { trimContext } from "./trim-context.js";

/** The default of `serializeError`. */
const MOST_ERRORS = 2000;
const MOST_EXTRA_BYTES = 16_000;

/**
 * Puts every failure of a captured error in its Sentry event, with its path, masked and bounded.
 *
 * - **Exceptions:** the error, its causes and its members, each as `path: [source] message`, with
 *   the position in a file if it has one. Errors that Sentry itself links are kept. A list of errors
 *   counts as an aggregate. An Err, or an object such as `{ error }`, counts as the error in it.
 * - **Size:** the limits of `serializeError` apply. Names, paths and messages share 120 kB, and stacks
 *   about 150 frames. Failures that do not fit are counted in a last `OmittedError`. Beside more than
 *   six exceptions, lines of source, outer frames and old breadcrumbs are dropped if room runs out.
 *   Request data, and what you attach yourself, is not counted.
 * - **Issues:** an error that holds an aggregate is grouped by each failure's path, source, name and
 *   throwing function. Indexes, lines and messages do not count. Your own fingerprint wins.
 * - **Duplicates:** Sentry's `Dedupe` integration drops an aggregate only if it equals the previous
 *   one, paths and messages included.
 * - **Secrets** are masked as by `serializeError`. Breadcrumbs, request data and lines of source are
 *   added by Sentry, and are not masked.
 *
 * @example
 * Sentry.init({ dsn, integrations: [sentryIntegration()] });
 */
export function sentryIntegration(): SentryIntegration;
export function sentryIntegration(options: unknown = {}): SentryIntegration {
  expectKnownKeys("sentryIntegration", options, []);
  return {
    name: "Muster",
    // Runs after every other integration. Otherwise LinkedErrors would add unmasked copies.
    afterAllSetup(client) {
      client.on("preprocessEvent", (event, hint) => {
        describe(event, hint?.originalException, client.getOptions().stackParser);
      });
      client.on("postprocessEvent", finishFingerprint);
      client.on("postprocessEvent", trimContext);
    },
  };
}

function describe(event: SentryEvent, captured: unknown, parse: StackParser): void {
  const theirs = event.exception?.values ?? [];
  const outermost = theirs.at(-1);
  // A captured message has a stack but no type, and an event made by hand has no original.
  if (!event.exception || !outermost?.type || captured === undefined) return;
  const error = errorIn(captured);
  const list = (maxErrors: number) => listExceptions(error, theirs, maxErrors);
  const all = list(MOST_ERRORS);
  event.exception.values = toValues(fitting(all, list), outermost, parse);
  if (event.extra && "__serialized__" in event.extra) event.extra.__serialized__ = copyOf(captured);
  if (all.some(({ isGroup }) => isGroup)) addExactFingerprint(event, all, parse);
}

/** A masked and bounded copy of a captured object, in place of the one that Sentry made. */
function copyOf(captured: unknown): unknown {
  const { value = null } = serializeError(captured, { stack: false, maxErrors: 5 });
  return bytesOf(value) > MOST_EXTRA_BYTES ? clip(JSON.stringify(value), MOST_EXTRA_BYTES) : value;
}
