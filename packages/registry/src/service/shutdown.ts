import { onAbort, startTimer } from "@muster/internal";
import { AbortError, TimeoutError } from "@muster/result";
import cluster from "node:cluster";
import { withoutFrames } from "./output.js";
import type { Reporter } from "./reporter.js";
import { onProcess, onStopSignals } from "./signals.js";

const DISCONNECT_CHECK_MS = 50;

let isWatched = false;

/** Tracks whether the process should end, whether that is a failure, and the deadline for it. */
export class Shutdown {
  isFailure = false;
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly begun = new Promise<void>((resolve) => onAbort(this.signal, resolve));
  /** Resolves with the reason to wait no longer: the deadline, or a second signal. */
  readonly overdue: Promise<Error>;
  #giveUp!: (reason: Error) => void;
  #cancelDeadline: (() => void) | undefined;
  readonly #ms: number;
  readonly #reporter: Reporter;

  constructor(ms: number, reporter: Reporter) {
    this.#ms = ms;
    this.#reporter = reporter;
    this.overdue = new Promise((resolve) => (this.#giveUp = resolve));
  }

  /** Begins the shutdown. The first call starts the deadline's timer. */
  begin({ isFailure = false } = {}): void {
    this.isFailure ||= isFailure;
    if (this.signal.aborted) return;
    const ms = this.#ms;
    this.#cancelDeadline = startTimer(ms, () =>
      this.#giveUp(withoutFrames(() => new TimeoutError({ ms }))),
    );
    this.#controller.abort();
  }

  /** Begins the shutdown because of an error that belongs to no plugin. */
  crash(cause: unknown, origin: string): void {
    this.#reporter.noteThrown(cause, origin);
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
    const giveUp = (name: string): void =>
      this.#giveUp(withoutFrames(() => new AbortError({ cause: `A second signal: ${name}` })));
    const removers = [
      onStopSignals(() => this.begin(), giveUp),
      onProcess("uncaughtException", (cause) =>
        this.crash(cause, "Nothing caught this exception."),
      ),
      onProcess("unhandledRejection", (cause) =>
        this.crash(cause, "Nothing handled this rejection."),
      ),
    ];
    // This timer keeps Node running, which a signal listener does not. In a cluster's worker it also
    // notices `worker.disconnect()`. The `disconnect` event is too late for that: it fires only after
    // the last connection has closed.
    const keepAlive = setInterval(
      () => cluster.worker?.exitedAfterDisconnect && this.begin(),
      cluster.isWorker ? DISCONNECT_CHECK_MS : 2 ** 30,
    );
    return () => {
      for (const remove of removers) remove();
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
