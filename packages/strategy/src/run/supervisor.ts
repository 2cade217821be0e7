import { Canceller } from "../scope/cancellation.js";
import { Scope, type Inherited } from "../scope/scope.js";
import { openChannel, type Channel, type MissedDeadline } from "./channel.js";
import { discard } from "./discard.js";
import { STOPPED, whenEnded, type AnyResult, type Step } from "./step.js";

/** Work that a supervisor started, and can abort without aborting the whole run. */
interface Child {
  readonly canceller: Canceller;
  readonly channel: Channel | undefined;
}

/** Runs `begin` with a new supervisor, and gives the Result that the supervisor ends with. */
export function supervise(
  scope: Scope,
  begin: (supervisor: Supervisor) => void,
): Promise<AnyResult> {
  if (scope.aborted()) return Promise.resolve(STOPPED);
  return new Promise((resolve) => begin(new Supervisor(scope, resolve)));
}

/**
 * A wait that can end before the work it waits for: the core of `timeout`, `race` and the pause
 * between attempts. It ends when its scope is aborted. However it ends, it leaves no timer or
 * listener, and aborts the children that still run. Those keep their slots until they do end, and
 * their successes are discarded.
 */
export class Supervisor {
  readonly #scope: Scope;
  readonly #resolve: (result: AnyResult) => void;
  readonly #children = new Set<Child>();
  readonly #stopListening: () => void;
  #cancelTrigger: (() => void) | undefined;

  constructor(scope: Scope, resolve: (result: AnyResult) => void) {
    this.#scope = scope;
    this.#resolve = resolve;
    this.#stopListening = scope.onAbort(() => this.end(STOPPED));
  }

  /** Takes the function that cancels the one timer being waited for. It cancels the one before. */
  setTrigger(cancel: (() => void) | undefined): void {
    this.#cancelTrigger?.();
    this.#cancelTrigger = cancel;
  }

  /** Starts a child. `onEnd` is called later, and never after the supervisor has ended. */
  start(step: Step, input: unknown, onEnd: (result: AnyResult) => void, changes?: Inherited): void {
    const scope = this.#scope;
    if (scope.aborted()) return;
    const channel = scope.onEvent && openChannel(scope.onEvent);
    const canceller = new Canceller();
    const child = { canceller, channel };
    const lease = scope.lease?.retain();
    this.#children.add(child);
    const inner = new Scope(canceller, channel?.send, scope, {
      ...changes,
      abandonment: canceller,
    });
    void whenEnded(step, input, inner, (result) => {
      channel?.close();
      if (this.#children.delete(child)) onEnd(result);
      else discard(result);
      lease?.release();
    });
  }

  /** Settles the wait. A missed deadline is reported, and is the reason that children are given. */
  end(result: AnyResult, missed?: MissedDeadline): void {
    this.setTrigger(undefined);
    this.#stopListening();
    this.#resolve(result);
    for (const child of this.#children) {
      this.#children.delete(child);
      child.channel?.close(missed);
      child.canceller.abort(missed?.error ?? this.#scope.aborted()?.reason);
    }
  }
}
