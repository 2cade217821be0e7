import { ignoreRejection, isThenable, onAbort } from "@muster/internal";
import { thrown } from "../errors/attempt.js";
import type { Source } from "./source.js";

/** What became of each item, in input order, and whether an abort left input unread. */
export interface Drained {
  outcomes: unknown[];
  aborted: boolean;
}

/** Pulls from a source whenever a slot is free, until the source ends or the signal fires. */
export class Pool {
  readonly #source: Source;
  readonly #concurrency: number;
  readonly #signal: AbortSignal | undefined;
  readonly #outcomes: unknown[] = [];
  #iterator: ReturnType<Source["open"]> | undefined;
  #state: "ready" | "pulling" | "ended" | "aborted" = "ready";
  #running = 0;
  #isFilling = false;
  #closing: Promise<unknown> | undefined;
  #finish: (() => void) | undefined;

  constructor(source: Source, concurrency: number, signal: AbortSignal | undefined) {
    this.#source = source;
    this.#concurrency = concurrency;
    this.#signal = signal;
  }

  async run(): Promise<Drained> {
    const stopListening = onAbort(this.#signal, () => this.#fill());
    await new Promise<void>((resolve) => {
      this.#finish = resolve;
      try {
        this.#iterator = this.#source.open();
      } catch (cause) {
        this.#fail(cause);
      }
      this.#fill();
    });
    stopListening();
    await this.#closing;
    return { outcomes: this.#outcomes, aborted: this.#state === "aborted" };
  }

  get #isOpen(): boolean {
    return this.#state === "ready" || this.#state === "pulling";
  }

  /** Does whatever can be done now. Called again whenever anything settles. */
  #fill(): void {
    // The caller's code may abort while we are calling it; the loop below will notice.
    if (this.#isFilling) return;
    this.#isFilling = true;
    while (this.#isOpen) {
      if (this.#outcomes.length === this.#source.size) this.#state = "ended";
      else if (this.#signal?.aborted) this.#abort();
      else if (this.#state === "ready" && this.#running < this.#concurrency) this.#pull();
      else break;
    }
    this.#isFilling = false;
    if (!this.#isOpen && this.#running === 0) this.#finish?.();
  }

  #pull(): void {
    try {
      const step = this.#iterator?.next();
      if (!this.#source.isAsync) {
        this.#take(step as IteratorResult<unknown>);
        return;
      }
      this.#state = "pulling";
      void Promise.resolve(step)
        .then((arrived) => this.#take(arrived as IteratorResult<unknown>))
        .catch((cause: unknown) => this.#fail(cause))
        .then(() => this.#fill());
    } catch (cause) {
      this.#fail(cause);
    }
  }

  #take(step: IteratorResult<unknown>): void {
    if (this.#isOpen) this.#state = step.done ? "ended" : "ready";
    if (step.done) return;
    const { value } = step;
    if (!this.#signal?.aborted) this.#start(value);
    else if (value instanceof Promise) ignoreRejection(value);
  }

  #start(item: unknown): void {
    const index = this.#outcomes.length;
    try {
      const outcome = this.#source.start(item, index);
      this.#outcomes[index] = outcome;
      if (isThenable(outcome)) this.#await(outcome, index);
    } catch (cause) {
      this.#outcomes[index] = thrown(cause);
    }
  }

  /** Holds a slot until `work` settles, which gives the outcome at `index`. */
  #await(work: unknown, index: number): void {
    Promise.resolve(work).then(
      (outcome) => this.#release(index, outcome),
      (cause: unknown) => this.#release(index, thrown(cause)),
    );
    this.#running++;
  }

  #release(index: number, outcome: unknown): void {
    this.#outcomes[index] = outcome;
    this.#running--;
    this.#fill();
  }

  /** The source threw: the input ends here. */
  #fail(cause: unknown): void {
    if (!this.#isOpen) return;
    this.#outcomes.push(thrown(cause));
    this.#state = "ended";
  }

  #abort(): void {
    const isIdle = this.#state === "pulling";
    this.#state = "aborted";
    const closing = (async () => this.#iterator?.return?.())();
    // An async generator closes only after its pending `next`, which may never come.
    if (isIdle) ignoreRejection(closing);
    else
      this.#closing = closing.then(undefined, (cause: unknown) =>
        this.#outcomes.push(thrown(cause)),
      );
  }
}
