import { ignoreRejection, isResult, isThenable, onAbort, safely } from "@muster/internal";
import { err } from "neverthrow";
import { errorOfThrow, UnexpectedError } from "../errors/built-in.js";
import type { Source } from "./source.js";

/**
 * Starts the next item of `source` whenever a slot is free, until the source ends or is stopped.
 * Gives the outcome of each item, in input order, and whether an abort left input unread.
 */
export async function runPool(
  source: Source,
  concurrency: number,
  signal: AbortSignal | undefined,
  stopOnError: boolean,
): Promise<{ outcomes: unknown[]; aborted: boolean }> {
  const outcomes: unknown[] = [];
  let iterator: ReturnType<Source["open"]>;
  // The cast keeps TypeScript from narrowing it: the functions below change it.
  let state = "ready" as "ready" | "pulling" | "ended" | "aborted";
  let mustStop = false;
  let running = 0;
  let isFilling = false;
  let closing: Promise<unknown> | undefined;
  let finish: () => void;

  const isOpen = (): boolean => state === "ready" || state === "pulling";

  /** Starts as many items as it may, or finishes. Called again whenever anything settles. */
  function fill(): void {
    // The caller's code may abort while we are calling it; the loop below will notice.
    if (isFilling) return;
    isFilling = true;
    while (isOpen()) {
      if (outcomes.length === source.size) state = "ended";
      else if (signal?.aborted) close("aborted");
      else if (mustStop) close("ended");
      else if (state === "ready" && running < concurrency) pull();
      else break;
    }
    isFilling = false;
    if (!isOpen() && running === 0) finish();
  }

  function pull(): void {
    try {
      const next = iterator.next();
      if (source.isAsync) {
        state = "pulling";
        void Promise.resolve(next).then(take).catch(endAtThrow).then(fill);
      } else take(next as IteratorResult<unknown>);
    } catch (cause) {
      endAtThrow(cause);
    }
  }

  function take(next: IteratorResult<unknown>): void {
    if (isOpen()) state = next.done ? "ended" : "ready";
    if (next.done) return;
    const { value } = next;
    if (!signal?.aborted && !mustStop) start(value, outcomes.length);
    else if (value instanceof Promise) ignoreRejection(value);
  }

  function start(item: unknown, index: number): void {
    try {
      const outcome = (outcomes[index] = source.start(item, index));
      if (isThenable(outcome)) {
        Promise.resolve(outcome).then(
          (settled) => release(index, settled),
          (thrown: unknown) => release(index, err(errorOfThrow(thrown))),
        );
        running++;
      } else record(index, outcome);
    } catch (thrown) {
      record(index, err(errorOfThrow(thrown)));
    }
  }

  function release(index: number, outcome: unknown): void {
    record(index, outcome);
    running--;
    fill();
  }

  function record(index: number, outcome: unknown): void {
    outcomes[index] = outcome;
    // If a getter throws here, the outcome is reported as a failure when it is tallied.
    if (stopOnError && !safely(() => isResult(outcome) && outcome.isOk())) mustStop = true;
  }

  /** The source threw: the input ends here. */
  function endAtThrow(cause: unknown): void {
    if (!isOpen()) return;
    reportThrow(cause);
    state = "ended";
  }

  function reportThrow(cause: unknown): void {
    outcomes.push(err(new UnexpectedError({ cause })));
  }

  /** Stops before the input's end, and closes its iterator. */
  function close(finalState: "ended" | "aborted"): void {
    const isWaiting = state === "pulling";
    state = finalState;
    const closed = (async () => iterator.return?.())();
    // An async generator closes only after its pending `next`, which may never come.
    if (isWaiting) ignoreRejection(closed);
    else closing = closed.catch(reportThrow);
  }

  try {
    iterator = source.open();
  } catch (cause) {
    endAtThrow(cause);
  }
  const stopListening = onAbort(signal, fill);
  await new Promise<void>((resolve) => {
    finish = resolve;
    fill();
  });
  stopListening();
  await closing;
  return { outcomes, aborted: state === "aborted" };
}
