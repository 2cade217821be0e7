import { onAbort, startTimer } from "@muster/internal";
import { TimeoutError } from "@muster/result";
import { withoutFrames } from "./output.js";
import type { Reporter } from "./reporter.js";

/** Tracks whether the process should end, whether that is a failure, and the deadline for it. */
export class Shutdown {
  isFailure = false;
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly begun = new Promise<void>((resolve) => onAbort(this.signal, resolve));
  /** Ends the wait for the stop. */
  giveUp!: (makeReason: () => Error) => void;
  /** Resolves with the reason to wait no longer: the deadline, or a second signal. */
  readonly overdue = new Promise<Error>((resolve) => {
    this.giveUp = (makeReason) => resolve(withoutFrames(makeReason));
  });
  cancelDeadline: (() => void) | undefined;

  constructor(
    readonly ms: number,
    readonly reporter: Reporter,
  ) {}

  /** Begins the shutdown. The first call starts the deadline's timer. */
  begin({ isFailure = false } = {}): void {
    this.isFailure ||= isFailure;
    if (this.signal.aborted) return;
    const { ms } = this;
    this.cancelDeadline = startTimer(ms, () => this.giveUp(() => new TimeoutError({ ms })));
    this.#controller.abort();
  }

  /** Begins the shutdown because of an error that belongs to no plugin. */
  crash(cause: unknown, origin: string): void {
    this.reporter.noteThrown(cause, origin);
    this.begin({ isFailure: true });
  }
}
