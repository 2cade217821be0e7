import type { Span } from "@opentelemetry/api";
import { recordError } from "./record-error.js";
import { tracerSource, type TracingOptions } from "./tracer.js";

/** The part of a `HostEvent` that is read. Declared here, so that the registry is not a dependency. */
export interface StartupEvent {
  readonly type: string;
  readonly plugin: string;
  readonly error?: unknown;
}

/**
 * An `onEvent` that makes a span of each plugin's start, under the span that is active when the
 * host starts. Make one for each start.
 *
 * A span is named `start db` and has the attribute `muster.plugin`. It is not active while the
 * plugin's `start` runs. A plugin that fails is recorded as by `recordError`, and one that is
 * skipped has no span.
 *
 * @example
 * await host.start({ onEvent: traceStartup() });
 */
export function traceStartup(options: TracingOptions = {}): (event: StartupEvent) => void {
  const findTracer = tracerSource("traceStartup", options);
  const starting = new Map<string, Span | undefined>();
  return ({ type, plugin, error }) => {
    if (type === "starting") {
      const attributes = { "muster.plugin": plugin };
      starting.set(plugin, findTracer()?.startSpan(`start ${plugin}`, { attributes }));
    }
    const span = type === "started" || type === "failed" ? starting.get(plugin) : undefined;
    if (!span) return;
    starting.delete(plugin);
    if (type === "failed") recordError(span, error);
    span.end();
  };
}
