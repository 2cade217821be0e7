import { onAbort, startTimer } from "@muster/internal";

/** Set on the signal too, so that a run which is given only the signal still finds the grace period. */
export const GRACE: unique symbol = /* @__PURE__ */ Symbol.for("muster.strategy.grace");

/** An abort that has happened. An `AbortSignal` that has fired is one. */
export interface Abort {
  readonly reason: unknown;
  /** Present if a `timeout` still waits for the aborted work. It aborts when that wait ends. */
  readonly [GRACE]?: Cancellation | undefined;
}

/** Like an `AbortSignal`, without the microseconds that it takes to make one. */
export interface Cancellation {
  /** A real signal, made when it is first read. */
  readonly signal: AbortSignal;
  /** The abort, if there has been one. */
  aborted(): Abort | undefined;
  /** Calls back at an abort that is still to come. Returns the function that stops listening. */
  onAbort(callback: () => void): () => void;
}

/** Follows the signal that the caller gave to `run`. Without one, it never aborts. */
export class CallerCancellation implements Cancellation {
  readonly #given: AbortSignal | undefined;
  #unused: AbortSignal | undefined;

  constructor(given?: AbortSignal) {
    this.#given = given;
  }

  get signal(): AbortSignal {
    return this.#given ?? (this.#unused ??= new AbortController().signal);
  }

  aborted(): Abort | undefined {
    return this.#given?.aborted ? this.#given : undefined;
  }

  onAbort(callback: () => void): () => void {
    return onAbort(this.#given, callback);
  }
}

/** Aborts one part of a run: the work under a `timeout`, a member of a `race` or a shared call. */
export class Canceller implements Cancellation {
  #controller: AbortController | undefined;
  #callbacks: Set<() => void> | undefined;
  #abort: Abort | undefined;

  /** Only the first call has an effect. */
  abort(reason: unknown, grace?: Cancellation): void {
    if (this.#abort) return;
    this.#abort = { reason, [GRACE]: grace };
    for (const callback of this.#callbacks ?? []) callback();
    this.#fireSignal();
  }

  #fireSignal(): void {
    if (!this.#controller || !this.#abort) return;
    const { reason, [GRACE]: grace } = this.#abort;
    if (grace) Object.defineProperty(this.#controller.signal, GRACE, { value: grace });
    this.#controller.abort(reason);
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    this.#fireSignal();
    return this.#controller.signal;
  }

  aborted(): Abort | undefined {
    return this.#abort;
  }

  onAbort(callback: () => void): () => void {
    const callbacks = (this.#callbacks ??= new Set()).add(callback);
    return () => callbacks.delete(callback);
  }
}

/** Calls back once: after `ms`, or at an abort that comes sooner. Returns the way to cancel. */
export function onTimeOrAbort(
  ms: number,
  cancellation: Cancellation | undefined,
  callback: () => void,
): () => void {
  const fire = (): void => {
    cancel();
    callback();
  };
  const cancelTimer = startTimer(ms, fire);
  const stopListening = cancellation?.onAbort(fire);
  const cancel = (): void => {
    cancelTimer();
    stopListening?.();
  };
  return cancel;
}
