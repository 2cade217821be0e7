import { failuresOf } from "@muster/result";
import type { Around, RunInterceptors } from "@muster/strategy";
import { context, createContextKey, trace } from "@opentelemetry/api";
import type { Span, Tracer } from "@opentelemetry/api";
import { recordFailures } from "./record-error.js";

/** Holds the innermost {@link Run}. */
const RUN = /* @__PURE__ */ createContextKey("muster.run");

interface Run {
  /** The errors that have an event already. Runs inside this one share it. */
  readonly recorded: Set<unknown>;
}

/** Starts the span of one run. The interceptors end it, and make a span for each function. */
export function startRun(tracer: Tracer, name: string): RunInterceptors {
  const outer = context.active().getValue(RUN) as Run | undefined;
  const own: Run = { recorded: outer?.recorded ?? new Set() };
  const runSpan = tracer.startSpan(name);
  const inside = trace.setSpan(context.active(), runSpan).setValue(RUN, own);

  /** An error's event goes on the innermost span that failed. The outer spans get only the status. */
  function fail(span: Span, error: unknown, isOrigin: boolean): void {
    if (!span.isRecording()) return;
    const failures = failuresOf(error).filter((it) => isOrigin || !own.recorded.has(it.error));
    for (const failure of failures) own.recorded.add(failure.error);
    recordFailures(span, error, failures);
  }

  const run: Around = (_run, proceed) => {
    context.with(inside, proceed);
    return ({ type, error }) => {
      if (type !== "success") fail(runSpan, error, false);
      runSpan.end();
    };
  };

  const call: Around = ({ strategy, attempt }, proceed) => {
    const owner = context.active().getValue(RUN);
    // A `traced` inside this one makes the span.
    if (owner && owner !== own) return undefined;
    // Without a context manager nothing is active.
    const parent = owner ? context.active() : inside;
    const attributes = attempt === undefined ? {} : { "muster.attempt": attempt };
    const span = tracer.startSpan(strategy, { attributes }, parent);
    context.with(trace.setSpan(parent, span), proceed);
    return ({ type, error }) => {
      if (type === "failure") fail(span, error, true);
      // Losing a race, or losing the caller, is not an error.
      if (type === "abort") span.setAttribute("muster.aborted", true);
      span.end();
    };
  };

  return { run, call };
}
