import { ignoreRejection, isResult, isThenable, onAbort } from "@muster/internal";
import { err } from "neverthrow";
import { UnexpectedError } from "../errors/built-in.js";
import { errorOfThrow } from "../errors/thrown.js";
import type { Source } from "./source.js";

/** The outcome of each item, in input order, and whether an abort left input unread. */
export interface PoolResult {
  outcomes: unknown[];
  aborted: boolean;
}

/** How many items run at once, and what stops the pool early. */
export interface PoolOptions {
  concurrency: number;
  signal: AbortSignal | undefined;
  stopOnError: boolean;
}

/** Starts the next item of a source whenever a slot is free, until the source ends or is stopped. */
export class Pool {
  readonly #source: Source;
  readonly #concurrency: number;
  readonly #signal: AbortSignal | undefined;
  readonly #stopOnError: boolean;
  readonly #outcomes: unknown[] = [];
  #iterator: ReturnType<Source["open"]> | undefined;
  #state: "ready" | "pulling" | "ended" | "aborted" = "ready";
  /** Set by the first failure under `stopOnError`. */
  #mustStop = false;
  #running = 0;
  #isFilling = false;
  #closing: Promise<unknown> | undefined;
  #finish: (() => void) | undefined;

  constructor(source: Source, { concurrency, signal, stopOnError }: PoolOptions) {
    this.#source = source;
    this.#concurrency = concurrency;
    this.#signal = signal;
    this.#stopOnError = stopOnError;
  }

  async run(): Promise<PoolResult> {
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

  /** Starts as many items as it may, or finishes. Called again whenever anything settles. */
  #fill(): void {
    // The caller's code may abort while we are calling it; the loop below will notice.
    if (this.#isFilling) return;
    this.#isFilling = true;
    while (this.#isOpen) {
      if (this.#outcomes.length === this.#source.size) this.#state = "ended";
      else if (this.#signal?.aborted) this.#close("aborted");
      else if (this.#mustStop) this.#close("ended");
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
    if (!this.#signal?.aborted && !this.#mustStop) this.#start(value);
    else if (value instanceof Promise) ignoreRejection(value);
  }

  #start(item: unknown): void {
    const index = this.#outcomes.length;
    try {
      const outcome = this.#source.start(item, index);
      this.#outcomes[index] = outcome;
      if (isThenable(outcome)) this.#await(outcome, index);
      else this.#record(index, outcome);
    } catch (cause) {
      this.#record(index, err(errorOfThrow(cause)));
    }
  }

  /** Takes a slot until `work` settles, and records its outcome at `index`. */
  #await(work: unknown, index: number): void {
    Promise.resolve(work).then(
      (outcome) => this.#release(index, outcome),
      (cause: unknown) => this.#release(index, err(errorOfThrow(cause))),
    );
    this.#running++;
  }

  #release(index: number, outcome: unknown): void {
    this.#record(index, outcome);
    this.#running--;
    this.#fill();
  }

  #record(index: number, outcome: unknown): void {
    this.#outcomes[index] = outcome;
    if (this.#stopOnError && !isOk(outcome)) this.#mustStop = true;
  }

  /** The source threw: the input ends here. */
  #fail(cause: unknown): void {
    if (!this.#isOpen) return;
    this.#outcomes.push(err(new UnexpectedError({ cause })));
    this.#state = "ended";
  }

  /** Stops before the input's end, and closes its iterator. */
  #close(state: "ended" | "aborted"): void {
    const isIdle = this.#state === "pulling";
    this.#state = state;
    const closing = (async () => this.#iterator?.return?.())();
    // An async generator closes only after its pending `next`, which may never come.
    if (isIdle) ignoreRejection(closing);
    else
      this.#closing = closing.then(undefined, (cause: unknown) =>
        this.#outcomes.push(err(new UnexpectedError({ cause }))),
      );
  }
}

function isOk(outcome: unknown): boolean {
  try {
    return isResult(outcome) && outcome.isOk();
  } catch {
    // A getter threw. The outcome is reported as a failure when it is tallied.
    return false;
  }
}
