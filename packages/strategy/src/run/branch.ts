import { openChannel, type Channel, type Interruption } from "./events.js";
import { Scope } from "./scope.js";
import { unexpected, type AnyResult, type Step } from "./step.js";

/**
 * A part of a run that can be given up alone: an attempt under a deadline, or a racer.
 * Its owner passes the parent's abort on. It makes no AbortController until `signal` is read.
 */
export class Branch extends Scope {
  readonly #channel: Channel | undefined;
  #controller: AbortController | undefined;
  #waiting: Set<() => void> | undefined;
  #abort: { reason: unknown } | undefined;

  constructor(parent: Scope) {
    const channel = parent.onEvent && openChannel(parent.onEvent);
    super(undefined, channel?.hear, true);
    this.#channel = channel;
  }

  /** Runs `step` here. `onEnd` is called later, never during this call, and also if given up. */
  start(step: Step, input: unknown, onEnd: (result: AnyResult) => void): void {
    const end = (result: AnyResult): void => {
      this.#channel?.close();
      onEnd(result);
    };
    // Steps fail by value. What is caught here is the engine giving out, as on a stack overflow.
    const crash = (cause: unknown): void => end(unexpected(cause));
    try {
      Promise.resolve(step(input, this)).then(end, crash);
    } catch (cause) {
      queueMicrotask(() => crash(cause));
    }
  }

  /** Ends the branch's events, then aborts it. */
  giveUp(reason: unknown, interruption?: Interruption): void {
    if (this.#abort) return;
    this.#abort = { reason };
    this.#channel?.close(interruption);
    for (const callback of this.#waiting ?? []) callback();
    this.#controller?.abort(reason);
  }

  override makeSignal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#abort) this.#controller.abort(this.#abort.reason);
    return this.#controller.signal;
  }

  override isAborted(): boolean {
    return !!this.#abort;
  }

  override reason(): unknown {
    return this.#abort?.reason;
  }

  override onAbort(callback: () => void): () => void {
    const waiting = (this.#waiting ??= new Set()).add(callback);
    return () => waiting.delete(callback);
  }
}
