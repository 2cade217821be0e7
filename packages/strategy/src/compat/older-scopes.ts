// Older releases keep what a scope inherits in a separate object, the frame, under other names.
// The first release has no frame at all. These functions translate in both directions.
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

/** Translates a scope for the other copy. Each side's code takes it for a scope of its own. */
export type Translate = (scope: Scope) => Scope;

export const toOlderScope: Translate = (scope) =>
  ({
    onEvent: scope.onEvent,
    // The first release gives this very object to a user's function, which may spread it.
    get signal() {
      return scope.signal;
    },
    getSignal: () => scope.signal,
    aborted: () => scope.aborted(),
    onAbort: (callback: () => void) => scope.onAbort(callback),
    // With `null`, the older copy makes a context of its own.
    context: null,
    "~frame": toFrame(scope),
  }) as unknown as Scope;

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
    veto: scope.circuitCheck?.refusal,
  };
}

/** What a run inherits if its options are an older copy's scope, its context or a copy of that. */
export function inheritedFromOlder(options: object): Inherited | undefined {
  const older = (options as { [OLDER_SCOPE]?: object })[OLDER_SCOPE] ?? options;
  const { "~frame": frame } = older as { "~frame"?: Frame };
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
