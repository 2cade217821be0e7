/** Later releases may add states. */
export type CircuitState = "closed" | "open" | "half-open";

/** The right to make a call. How it went is heard only while its ticket is current. */
export type Ticket = object;

/** A breaker's state. It reads a monotonic clock when asked, and holds no timer. */
export class Circuit {
  readonly #threshold: number;
  readonly #resetMs: number;
  #failures = 0;
  /** When a probe may go; `undefined` while closed. */
  #probeAt: number | undefined;
  #isProbing = false;
  /** Replaced at each change of state and for each probe, so that a late result changes nothing. */
  #ticket: Ticket = {};

  constructor(threshold: number, resetMs: number) {
    this.#threshold = threshold;
    this.#resetMs = resetMs;
  }

  state(): CircuitState {
    if (this.#probeAt === undefined) return "closed";
    return performance.now() < this.#probeAt ? "open" : "half-open";
  }

  /** A ticket, or how many milliseconds to wait before asking again. */
  admit(): Ticket | number {
    if (this.#probeAt === undefined) return this.#ticket;
    // Should the probe under way fail, this is the least that there will be to wait.
    if (this.#isProbing) return this.#resetMs;
    const left = this.#probeAt - performance.now();
    if (left > 0) return Math.ceil(left);
    this.#isProbing = true;
    return (this.#ticket = {});
  }

  succeed(ticket: Ticket): void {
    if (ticket !== this.#ticket) return;
    this.#failures = 0;
    if (this.#probeAt !== undefined) this.#change(undefined);
  }

  fail(ticket: Ticket): void {
    // The count stays at the threshold or above until a success, so one failed probe reopens.
    if (ticket === this.#ticket && ++this.#failures >= this.#threshold) {
      this.#change(performance.now() + this.#resetMs);
    }
  }

  /** The call tells nothing either way. If it was the probe, another may go. */
  release(ticket: Ticket): void {
    if (ticket === this.#ticket) this.#isProbing = false;
  }

  #change(probeAt: number | undefined): void {
    this.#probeAt = probeAt;
    this.#isProbing = false;
    this.#ticket = {};
  }
}
