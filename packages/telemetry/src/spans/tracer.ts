import { expectFunction, expectKnownKeys, expectObject } from "@muster/internal";
import { trace, type Tracer } from "@opentelemetry/api";

/** The options of `traced` and `traceStartup`. */
export interface TracingOptions {
  /** Default: the global provider's tracer `@muster/telemetry`, even if that is registered later. */
  tracer?: Tracer | undefined;
}

/** The global key under which every copy of version 1 of the API keeps its providers. */
const REGISTERED = /* @__PURE__ */ Symbol.for("opentelemetry.js.api.1");

/** Checks the options of `what`. The result finds the tracer, or `undefined` while there is no SDK. */
export function tracerSource(what: string, options: TracingOptions): () => Tracer | undefined {
  expectKnownKeys(what, options, ["tracer"]);
  const { tracer } = options;
  if (tracer === undefined) return globalTracer;
  expectObject("tracer", tracer);
  expectFunction("tracer.startSpan", (tracer as { startSpan?: unknown }).startSpan);
  return () => tracer;
}

/** Asking the API's no-op tracer for a span would take ten times as long as a sync run. */
function globalTracer(): Tracer | undefined {
  const registered = (globalThis as { [REGISTERED]?: { trace?: unknown } })[REGISTERED];
  return registered?.trace ? trace.getTracer("@muster/telemetry") : undefined;
}
