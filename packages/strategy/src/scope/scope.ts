import { CallerCancellation, type Abort, type Cancellation } from "./cancellation.js";
import type { Listener, StrategyEvent } from "./event.js";
import type { FailureLog } from "./failure-log.js";
import type { Lease } from "./lease.js";
import type { QueueObserver } from "./stopwatch.js";

/** What a strategy's function gets. Pass it to another `run` to make that one part of this run. */
export interface RunContext {
  /**
   * Fires when the caller aborts, a `timeout` passes or a `race` is lost. Made when first read.
   * Under a `timeout` or a `race` it stops following the caller's signal once the function has
   * returned, so read a response's body inside the function.
   */
  readonly signal: AbortSignal;
  /** Sends an event to the run's listener, if it has one. */
  readonly onEvent: ((event: StrategyEvent) => void) | undefined;
}

/** Runs around the function of the strategy `name`, and returns what `work` returned. */
export type Interceptor = <T>(name: string, isAsync: boolean, scope: Scope, work: () => T) => T;

/** How a breaker stops a call that it admitted, but that then waited in a limit directly inside it. */
export interface CircuitCheck {
  /** Gives an error if the circuit opened while the run waited in `queue`. */
  readonly refusal: (queue: object) => Error | undefined;
  /**
   * The call's slot in each of those limits, once it has one. The breaker releases them when it has
   * judged the call, so that the next run in the queue finds the circuit open.
   */
  readonly slots?: Map<object, Lease | undefined>;
}

/** What the layers around some work pass down to it. Each member comes from the nearest layer. */
export type Inherited = Partial<Omit<Scope, "onEvent" | "cancellation" | "context">>;

/**
 * All that one part of a run knows about the layers around it. A layer that has something to pass
 * down makes a new scope for the work inside it. Other copies of the package use our scopes, so a
 * change to the members needs a new version of the symbols in `context.ts` and `node.ts`.
 */
export class Scope implements RunContext {
  // Declared and assigned, not defined as fields, which V8 initialises in a call of their own.
  declare readonly onEvent: Listener | undefined;
  /** Absent only in a sync run without options. */
  declare cancellation: Cancellation | undefined;
  /** Set by `contextOf`. */
  declare context: RunContext | undefined;
  /** From `retry`: the number of the attempt. */
  declare readonly attempt: number | undefined;
  /** Where to record failures, for an abort to report. Absent if nothing could abort the work. */
  declare readonly failureLog: FailureLog | undefined;
  /** From `limit` and `perKey`: keeps their slots taken. */
  declare readonly lease: Lease | undefined;
  /** From `timeout` and `circuitBreaker`, which do not blame a server for time in our queues. */
  declare readonly stopwatch: QueueObserver | undefined;
  /** From `timeout`, `race` and `share`: aborts when nobody waits for the work any longer. */
  declare readonly abandonment: Cancellation | undefined;
  /** From `intercept`. */
  declare readonly interceptor: Interceptor | undefined;
  /** From `circuitBreaker`. */
  declare readonly circuitCheck: CircuitCheck | undefined;

  constructor(
    cancellation?: Cancellation,
    onEvent?: Listener,
    outer?: Inherited,
    changes?: Inherited,
  ) {
    this.onEvent = onEvent;
    this.cancellation = cancellation;
    this.context = undefined;
    this.attempt = changes?.attempt ?? outer?.attempt;
    this.failureLog = changes?.failureLog ?? outer?.failureLog;
    this.lease = changes?.lease ?? outer?.lease;
    this.stopwatch = changes?.stopwatch ?? outer?.stopwatch;
    this.abandonment = changes?.abandonment ?? outer?.abandonment;
    this.interceptor = changes?.interceptor ?? outer?.interceptor;
    this.circuitCheck = changes?.circuitCheck ?? outer?.circuitCheck;
  }

  /** The scope for the work inside a layer. It aborts together with this one. */
  with(changes: Inherited): Scope {
    return new Scope(cancellationOf(this), this.onEvent, this, changes);
  }

  get signal(): AbortSignal {
    return cancellationOf(this).signal;
  }

  /** The abort, if there has been one. */
  aborted(): Abort | undefined {
    return this.cancellation?.aborted();
  }

  /** Calls back at an abort that is still to come. Returns the function that stops listening. */
  onAbort(callback: () => void): () => void {
    return cancellationOf(this).onAbort(callback);
  }
}

function cancellationOf(scope: Scope): Cancellation {
  return (scope.cancellation ??= new CallerCancellation());
}
