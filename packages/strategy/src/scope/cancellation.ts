import { onAbort } from "@muster/internal";

/** An abort that has happened. An `AbortSignal` that has fired is one. */
export interface Abort {
  readonly reason: unknown;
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
  abort(reason: unknown): void {
    if (this.#abort) return;
    this.#abort = { reason };
    for (const callback of this.#callbacks ?? []) callback();
    this.#controller?.abort(reason);
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#abort) this.#controller.abort(this.#abort.reason);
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
