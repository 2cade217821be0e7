import { defineError } from "@muster/result";

/** A circuit breaker refused the call. Its strategy was not run. */
export class CircuitOpenError
  extends /* @__PURE__ */ defineError("CircuitOpenError", {
    scope: "muster",
    stack: false,
    message: (data: { strategy: string; retryAfterMs: number }) =>
      `The circuit of "${data.strategy}" is open after repeated failures`,
    help: (data) => `Try again in ${data.retryAfterMs} ms.`,
  }) {}
