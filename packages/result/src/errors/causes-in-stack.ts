// Loggers, tracers, test runners and `structuredClone` read an error's `stack` and little else. So
// an error that holds other errors lists them there. The text is built each time it is read.
import { hasBrand, swapStackLimit, type AnyErrorClass } from "@muster/internal";
import { STACKLESS, TRACE } from "../inspect/brands.js";
import { maskText } from "../inspect/mask-text.js";
import { maskStack, ownStack } from "../inspect/stack-frames.js";
import { consoleText } from "../render/console-text.js";
import { stackText } from "../render/stack-text.js";
import { escapeControls } from "../render/text.js";
import { defineHidden } from "./error-kind.js";

/** A subclass whose errors show their causes in `stack` and in the console. */
export function withCausesInStack<Base extends AnyErrorClass>(
  base: Base,
  hasFrames = !hasBrand(base.prototype, STACKLESS),
): Base {
  class WithCauses extends (base as unknown as new (...args: unknown[]) => Error) {
    constructor(...args: unknown[]) {
      // Reading the engine's own `stack` to keep it would format it, at several times the cost.
      const limit = swapStackLimit(0);
      try {
        super(...args);
      } finally {
        swapStackLimit(limit);
      }
      delete this.stack;
      if (hasFrames) captureFrames(this, new.target);
    }
  }

  defineStackAndInspect(WithCauses.prototype, null);
  // It passes its arguments on, and adds no member.
  return WithCauses as unknown as Base;
}

/** Makes an existing error show its causes and members, after the text of `stack`. */
export function addCausesToStack(error: Error, stack = ownStack(error)): void {
  delete error.stack;
  defineStackAndInspect(error, stack);
}

/** Records the frames from the caller of `below` outwards, for the `stack` getter to show. */
export function captureFrames(error: Error, below: object): void {
  const canCapture = "captureStackTrace" in Error;
  const holder = canCapture ? {} : new Error();
  if (canCapture) Error.captureStackTrace(holder, below as () => void);
  defineHidden(error, { [TRACE]: holder });
}

/** Adds the `stack` getter and the console form to a prototype, or to an error that has no `stack`. */
function defineStackAndInspect(target: object, trace: string | null): void {
  Object.defineProperty(target, "stack", {
    get: Object.assign(getStack, { [TRACE]: true }),
    set(this: Error, stack: unknown) {
      defineHidden(this, { stack });
    },
    configurable: true,
  });
  defineHidden(target, {
    [TRACE]: trace,
    [Symbol.for("nodejs.util.inspect.custom")](this: Error) {
      return consoleText(this);
    },
  });
}

/** Whether a tree is being drawn. A getter on one of its causes may read `stack` again. */
let isDrawing = false;

function getStack(this: Error): string {
  const own = maskStack(ownStack(this), this, maskText, escapeControls);
  if (isDrawing) return own;
  isDrawing = true;
  try {
    return own + stackText(this);
  } finally {
    isDrawing = false;
  }
}
