import { OLDER_SCOPE, toFrame } from "../compat/older-scopes.js";
import type { RunContext, Scope } from "../scope/scope.js";

/** A context's scope. A spread copy takes it along, while JSON and `Object.keys` skip it. */
export const SCOPE: unique symbol = /* @__PURE__ */ Symbol.for("muster.strategy.scope.2");
const INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

function readSignal(this: Context): AbortSignal {
  return this[SCOPE].signal;
}

/** The public part of a scope. */
class Context implements RunContext {
  declare readonly onEvent: RunContext["onEvent"];
  declare readonly signal: AbortSignal;
  declare readonly [SCOPE]: Scope;
  declare readonly [OLDER_SCOPE]: this;
  declare readonly __defineGetter__: (key: string, get: () => unknown) => void;

  constructor(scope: Scope) {
    this.onEvent = scope.onEvent;
    this[SCOPE] = scope;
    this[OLDER_SCOPE] = this;
    // An own getter, so that `{ ...context }` keeps it. `defineProperty` takes half as long again.
    this.__defineGetter__("signal", readSignal);
  }

  /** Read only by older copies. */
  get "~frame"(): object {
    return toFrame(this[SCOPE]);
  }

  [INSPECT](): RunContext {
    return { onEvent: this.onEvent, signal: this.signal };
  }
}

/**
 * What a user's function gets: the same object for every function in that scope. A sync run without
 * options gets the scope itself, because making a context takes ten times as long as such a run.
 */
export function contextOf(scope: Scope): RunContext {
  return scope.cancellation ? (scope.context ??= new Context(scope)) : scope;
}
