import { onAbort, startTimer } from "@muster/internal";
import { AbortError, TimeoutError } from "@muster/result";
import cluster from "node:cluster";
import { withoutFrames } from "./output.js";
import type { Reporter } from "./reporter.js";
import { onProcess, onStopSignals } from "./signals.js";

let isWatched = false;

/** Tracks whether the process should end, whether that is a failure, and the deadline for it. */
export class Shutdown {
  isFailure = false;
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly begun = new Promise<void>((resolve) => onAbort(this.signal, resolve));
  #giveUp!: (makeReason: () => Error) => void;
  /** Resolves with the reason to wait no longer: the deadline, or a second signal. */
  readonly overdue = new Promise<Error>((resolve) => {
    this.#giveUp = (makeReason) => resolve(withoutFrames(makeReason));
  });
  #cancelDeadline: (() => void) | undefined;

  constructor(
    readonly ms: number,
    readonly reporter: Reporter,
  ) {}

  /** Begins the shutdown. The first call starts the deadline's timer. */
  begin({ isFailure = false } = {}): void {
    this.isFailure ||= isFailure;
    if (this.signal.aborted) return;
    const { ms } = this;
    this.#cancelDeadline = startTimer(ms, () => this.#giveUp(() => new TimeoutError({ ms })));
    this.#controller.abort();
  }

  /** Begins the shutdown because of an error that belongs to no plugin. */
  crash(cause: unknown, origin: string): void {
    this.reporter.noteThrown(cause, origin);
    this.begin({ isFailure: true });
  }

  /** Listens to the process and keeps it alive. Returns the function that undoes both. */
  watchProcess(): () => void {
    if (isWatched) {
      throw new TypeError(
        "Expected one runHost in a process: the first to end would exit under the other. " +
          "Start further hosts from a plugin.",
      );
    }
    isWatched = true;
    const watching = new AbortController();
    const giveUp = (name: unknown): void =>
      this.#giveUp(() => new AbortError({ cause: `A second signal: ${String(name)}` }));
    onStopSignals(() => this.begin(), giveUp, watching.signal);
    const crashOn = (event: string, origin: string): void =>
      onProcess(event, (cause) => this.crash(cause, origin), watching.signal);
    crashOn("uncaughtException", "Nothing caught this exception.");
    crashOn("unhandledRejection", "Nothing handled this rejection.");
    // This timer keeps Node running, which a signal listener does not. In a cluster's worker it also
    // notices `worker.disconnect()`. The `disconnect` event is too late for that: it fires only after
    // the last connection has closed.
    const checkWorker = (): unknown => cluster.worker?.exitedAfterDisconnect && this.begin();
    const keepAlive = setInterval(checkWorker, cluster.isWorker ? 50 : 2 ** 30);
    return () => {
      watching.abort();
      clearInterval(keepAlive);
      this.#cancelDeadline?.();
      isWatched = false;
    };
  }

  /** Begins the shutdown when `signal` fires. One from `AbortSignal.timeout` counts as a failure. */
  beginOnAbort(signal: AbortSignal | undefined): void {
    const stop = (): void => {
      const reason = signal?.reason as Partial<Error> | null | undefined;
      if (reason?.name === "TimeoutError") this.crash(reason, "The signal given to runHost fired.");
      else this.begin();
    };
    if (signal?.aborted) stop();
    else onAbort(signal, stop);
  }
}
