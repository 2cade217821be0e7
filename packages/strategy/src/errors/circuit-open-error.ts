import { defineError } from "@muster/result";

type CircuitOpen = {
  strategy: string;
  /** While a probe is under way, or the circuit is held open, this is `resetMs`. */
  retryAfterMs: number;
  /** Present if `isolate()` holds it open. */
  isolated?: true;
};

/** A circuit breaker refused the call. Its strategy was not run. */
export class CircuitOpenError
  extends /* @__PURE__ */ defineError("CircuitOpenError", {
    scope: "muster",
    stack: false,
    message: ({ strategy, isolated }: CircuitOpen) =>
      `The circuit of "${strategy}" is ${isolated ? "held open" : "open after repeated failures"}`,
    help: ({ retryAfterMs, isolated }) =>
      isolated ? "It stays open until its reset() is called." : `Try again in ${retryAfterMs} ms.`,
  }) {}
