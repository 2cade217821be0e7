import { hasBrand } from "@muster/internal";
import { defineError, type DefinedErrorOptions } from "@muster/result";

/** Set by the constructor, which `deserializeError` does not run. */
const MADE_HERE = /* @__PURE__ */ Symbol.for("muster.strategy.made-here");

type Overloaded = {
  strategy: string;
  /** Later releases may add reasons. */
  reason: "queue-full" | "waited-too-long";
  /** From a `rateLimit`, always: when it next expects to let a call through. */
  retryAfterMs?: number;
};

/** A `limit`, a `rateLimit` or a wrapper refused the call. Its strategy was not run. */
export class OverloadedError
  extends /* @__PURE__ */ defineError("OverloadedError", {
    scope: "muster",
    stack: false,
    message: ({ strategy, reason }: Overloaded) =>
      `"${strategy}" is overloaded: ${reason === "queue-full" ? "its queue is full" : "the call waited too long"}`,
    help: ({ retryAfterMs }) =>
      retryAfterMs === undefined ? "Try again later." : `Try again in ${retryAfterMs} ms.`,
  })
{
  constructor(data: Overloaded, options?: DefinedErrorOptions) {
    super(data, options);
    Object.defineProperty(this, MADE_HERE, { value: true });
  }
}

/** Whether this is an OverloadedError of this process, and not one that a server sent. */
export function isMadeHere(error: unknown): error is OverloadedError {
  return hasBrand(error, MADE_HERE);
}
