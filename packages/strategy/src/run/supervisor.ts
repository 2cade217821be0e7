import { startTimer } from "@muster/internal";
import { Canceller, GRACE, type Cancellation } from "../scope/cancellation.js";
import { Scope, type Inherited } from "../scope/scope.js";
import { logIfAborted } from "./aborted.js";
import { openChannel, type Channel, type MissedDeadline } from "./channel.js";
import { discard } from "./discard.js";
import { STOPPED, whenEnded, type AnyResult, type Step } from "./step.js";

/** Work that a supervisor started, and can abort without aborting the whole run. */
interface Child {
  /** Tells the work to stop. */
  readonly canceller: Canceller;
  /** Tells the work that nobody waits for it any longer. */
  readonly abandonment: Canceller;
  readonly channel: Channel | undefined;
}

/** Runs `begin` with a new supervisor, and gives the Result that the supervisor ends with. */
export function supervise(
  scope: Scope,
  graceMs: number,
  begin: (supervisor: Supervisor) => void,
): Promise<AnyResult> {
  if (scope.aborted()) return Promise.resolve(STOPPED);
  return new Promise((resolve) => begin(new Supervisor(scope, resolve, graceMs)));
}

/**
 * A wait that can end before the work it waits for: the core of `timeout`, `race` and the pause
 * between attempts. It stops when its scope is aborted. However it ends, it leaves no timer or
 * listener, and abandons the children that still run. Those keep their slots until they do end, and
 * their successes are discarded.
 */
export class Supervisor {
  readonly #scope: Scope;
  readonly #resolve: (result: AnyResult) => void;
  readonly #graceMs: number;
  readonly #children = new Set<Child>();
  readonly #stopListening: () => void;
  #cancelTrigger: (() => void) | undefined;
  #stopping: { readonly reason: unknown; readonly giveUp: () => void } | undefined;

  constructor(scope: Scope, resolve: (result: AnyResult) => void, graceMs: number) {
    this.#scope = scope;
    this.#resolve = resolve;
    this.#graceMs = graceMs;
    this.#stopListening = scope.onAbort(() => {
      const abort = scope.aborted();
      this.stop(abort?.reason, () => this.end(STOPPED), abort?.[GRACE]);
    });
  }

  /** Takes the function that cancels the one timer or listener in use. The last is cancelled. */
  setTrigger(cancel: (() => void) | undefined): void {
    this.#cancelTrigger?.();
    this.#cancelTrigger = cancel;
  }

  /**
   * Starts a child. `onEnd` is called later, and never after `end`. After `stop` it is called only
   * for a success, and a failure goes to the `failureLog` in `changes`, if there is one.
   */
  start(step: Step, input: unknown, onEnd: (result: AnyResult) => void, changes?: Inherited): void {
    if (this.#stopping) return;
    const scope = this.#scope;
    const channel = scope.onEvent && openChannel(scope.onEvent);
    const [canceller, abandonment] = [new Canceller(), new Canceller()];
    const child = { canceller, abandonment, channel };
    const inner = new Scope(canceller, channel?.send, scope, { abandonment, ...changes });
    const lease = scope.lease?.retain();
    this.#children.add(child);
    void whenEnded(step, input, inner, (result) => {
      channel?.close();
      if (!this.#children.delete(child)) discard(result);
      else if (!this.#stopping || result.isOk()) onEnd(result);
      else {
        if (changes?.failureLog) void logIfAborted(inner, result);
        if (!this.#children.size) this.#stopping.giveUp();
      }
      lease?.release();
    });
  }

  /**
   * Aborts the children, and waits for them for the grace period, if there is one. Unless one of
   * them succeeds, it then calls `giveUp`, which must call `end`. A second call keeps the
   * first `reason` and `giveUp`.
   *
   * @param outerGrace The grace period of a `timeout` outside, which replaces its own.
   */
  stop(reason: unknown, giveUp: () => void, outerGrace?: Cancellation): void {
    if (this.#stopping && !outerGrace) return;
    const stopping = (this.#stopping ??= { reason, giveUp });
    if (!this.#children.size || (!outerGrace && !this.#graceMs)) {
      stopping.giveUp();
      return;
    }

    const cancelTimer = startTimer(outerGrace ? Infinity : this.#graceMs, stopping.giveUp);
    const stopListening = (outerGrace ?? this.#scope.abandonment)?.onAbort(stopping.giveUp);
    this.setTrigger(() => {
      cancelTimer();
      stopListening?.();
    });
    for (const { canceller, abandonment } of this.#children) canceller.abort(reason, abandonment);
  }

  /** Settles the wait, and reports the deadline if one was missed. */
  end(result: AnyResult, missed?: MissedDeadline): void {
    this.setTrigger(undefined);
    this.#stopListening();
    this.#resolve(result);
    if (missed && !this.#children.size) this.#scope.onEvent?.({ type: "failure", ...missed });
    for (const child of this.#children) {
      this.#children.delete(child);
      child.channel?.close(missed);
      child.canceller.abort(this.#stopping?.reason);
      child.abandonment.abort(this.#stopping?.reason);
    }
  }
}
