// Older releases keep what a scope inherits in a separate object, the frame, under other names.
// The first release has no frame at all. These functions translate in both directions.
import type { Cancellation } from "../scope/cancellation.js";
import type { Listener } from "../scope/event.js";
import { Scope, type CircuitCheck, type Inherited, type Interceptor } from "../scope/scope.js";

/** Where an older copy looks for the scope of a context that is given to its `run`. */
export const OLDER_SCOPE: unique symbol = /* @__PURE__ */ Symbol.for("muster.strategy.home.1");

interface Frame {
  readonly attempt: Inherited["attempt"];
  readonly trail: Inherited["failureLog"];
  readonly hold: Inherited["lease"];
  readonly clock: Inherited["stopwatch"];
  readonly branch: Inherited["abandonment"];
  readonly interceptor: Inherited["interceptor"];
  readonly veto: CircuitCheck["refusal"] | undefined;
}

/** What older releases use of a scope. */
interface OlderScope extends Cancellation {
  readonly onEvent: Listener | undefined;
  readonly "~frame"?: Frame | undefined;
  getSignal(): AbortSignal;
  /** `null` lets the older copy make its own context. */
  context?: null;
}

/** Translates a scope for the other copy. Each side's code takes it for a scope of its own. */
export type Translate = (scope: Scope) => Scope;

export const toOlderScope: Translate = (scope) => {
  const older: OlderScope = {
    onEvent: scope.onEvent,
    // The first release gives this very object to a user's function, which may spread it.
    get signal() {
      return scope.signal;
    },
    getSignal: () => scope.signal,
    aborted: () => scope.aborted(),
    onAbort: (callback) => scope.onAbort(callback),
    context: null,
    "~frame": toFrame(scope),
  };
  return older as unknown as Scope;
};

export const fromOlderScope: Translate = (older) =>
  new Scope(older, older.onEvent, inheritedFromOlder(older));

export function toFrame(scope: Scope): Frame {
  return {
    attempt: scope.attempt,
    trail: scope.failureLog,
    hold: scope.lease,
    clock: scope.stopwatch,
    branch: scope.abandonment,
    interceptor: translated(scope.interceptor, fromOlderScope),
    veto: scope.circuitCheck?.refusal.bind(scope.circuitCheck),
  };
}

/** What a run inherits if its options are an older copy's scope, its context or a copy of that. */
export function inheritedFromOlder(options: object): Inherited | undefined {
  const older = (options as { [OLDER_SCOPE]?: object })[OLDER_SCOPE] ?? options;
  const { "~frame": frame } = older as OlderScope;
  return (
    frame && {
      attempt: frame.attempt,
      failureLog: frame.trail,
      lease: frame.hold,
      stopwatch: frame.clock,
      abandonment: frame.branch,
      interceptor: translated(frame.interceptor, toOlderScope),
      circuitCheck: frame.veto && { refusal: frame.veto },
    }
  );
}

function translated(own: Interceptor | undefined, translate: Translate): Interceptor | undefined {
  return own && ((name, isAsync, scope, work) => own(name, isAsync, translate(scope), work));
}
