/** Is told when work waits in one of our queues. */
export interface QueueObserver {
  /** `change` runs have started to wait or, if it is negative, have stopped waiting. */
  queue(change: number): void;
}

/** Times some work, and pauses while any part of that work waits in one of our queues. */
export class Stopwatch implements QueueObserver {
  readonly startedAt: number = performance.now();
  /** Called when it pauses or resumes. */
  onChange: (() => void) | undefined;
  readonly #outer: QueueObserver | undefined;
  #waiting = 0;
  #pausedAt = 0;
  #pausedMs = 0;

  constructor(outer: QueueObserver | undefined) {
    this.#outer = outer;
  }

  get isPaused(): boolean {
    return this.#waiting > 0;
  }

  queue(change: number): void {
    const { isPaused: wasPaused } = this;
    this.#waiting += change;
    if (this.isPaused !== wasPaused) {
      if (wasPaused) this.#pausedMs += performance.now() - this.#pausedAt;
      else this.#pausedAt = performance.now();
      this.onChange?.();
    }
    this.#outer?.queue(change);
  }

  /** How long the work has run outside our queues, until now or until the time given. */
  read(now = performance.now()): number {
    return (this.isPaused ? this.#pausedAt : now) - this.startedAt - this.#pausedMs;
  }

  /** Whether the work had at least half of a deadline of `ms`, which was due at `dueAt`. */
  hadHalfOf(ms: number, dueAt: number): boolean {
    // Timers count whole milliseconds, so half of one cannot be measured.
    return ms <= 1 ? !this.isPaused : this.read(dueAt) >= ms / 2;
  }
}
