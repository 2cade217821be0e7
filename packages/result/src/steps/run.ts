import { isResult, misuse } from "@muster/internal";
import { err, type Result } from "neverthrow";
import { asResult, settle } from "../errors/attempt.js";
import { AbortError, errorOfThrow, UndoError, UnexpectedError } from "../errors/built-in.js";
import { multiErrorOf } from "../errors/multi-error.js";
import type { Failure, Path } from "../inspect/failure.js";
import { read } from "../inspect/read.js";
import { StepRequest } from "./step.js";

/** The generator that the caller of `steps` wrote. */
export type Body = AsyncGenerator<unknown, unknown, unknown>;

const HELP = "Write yield*, with the star, before each step and each Result.";

/** One call of `steps`: it drives the generator, and after a failure closes it and undoes its steps. */
export class Run {
  readonly #signal: AbortSignal | undefined;
  readonly #requests: StepRequest[] = [];
  readonly #undos: { name: string; undo: () => unknown }[] = [];
  readonly #failures: Failure[] = [];
  #hasEnded = false;

  constructor(signal: AbortSignal | undefined) {
    this.#signal = signal;
  }

  /** The `step` that the generator is given. */
  readonly step = (...args: ConstructorParameters<typeof StepRequest>): StepRequest => {
    if (this.#hasEnded) throw new TypeError(`The step "${args[0]}" cannot run: its run has ended`);
    const request = new StepRequest(...args);
    this.#requests.push(request);
    return request;
  };

  /** Runs the generator to its end, or to the first failure. It never rejects. */
  async drive(body: Body): Promise<Result<unknown, unknown>> {
    const signal = this.#signal;
    const context = signal ? { signal } : new ContextWithoutAbort();
    try {
      let next = await body.next();
      while (!next.done && next.value instanceof StepRequest) {
        next.value.wasYielded = true;
        const { name, fn, undo, expect } = next.value;
        const result = signal?.aborted
          ? err(signal.reason)
          : await settle(() => fn(context), expect);
        if (result.isErr()) {
          this.#fail([name], result.error);
          break;
        }
        if (undo) this.#undos.push({ name, undo: () => undo(result.value) });
        next = await body.next(result.value);
      }
      const succeeded = this.#failures.length === 0 && this.#finish(next);
      if (succeeded) return succeeded;
    } catch (thrown) {
      this.#fail([], errorOfThrow(thrown));
    }
    return this.#rollBack(body);
  }

  /** The generator returned, or yielded something other than a step. Gives the Ok, if there is one. */
  #finish({ value, done }: IteratorResult<unknown, unknown>): Result<unknown, unknown> | undefined {
    const result = asResult(value);
    if (result.isErr()) this.#fail([], result.error);
    else if (!done) {
      const cause = misuse("what the generator yields", "a step or an Err", value);
      this.#fail([], new UnexpectedError({ cause, help: HELP }));
    } else {
      this.#hasEnded = true;
      for (const { name } of this.#requests.filter((request) => !request.wasYielded)) {
        const cause = new TypeError(`The step "${name}" never ran`);
        this.#fail([name], new UnexpectedError({ cause, help: HELP }));
      }
    }
    return this.#failures.length === 0 ? result : undefined;
  }

  /** Runs the generator's `finally` blocks, undoes the finished steps, and gives every failure. */
  async #rollBack(body: Body): Promise<Result<never, unknown>> {
    try {
      // A `yield*` in a `finally` block pauses the generator again, and the next call ends that block.
      let next: IteratorResult<unknown, unknown>;
      do {
        next = await body.return(undefined);
        if (isResult(next.value) && next.value.isErr()) this.#fail([], next.value.error);
      } while (!next.done);
    } catch (thrown) {
      this.#fail([], errorOfThrow(thrown));
    }
    this.#hasEnded = true;
    for (const { name, undo } of this.#undos.reverse()) {
      const undone = await settle(undo);
      if (undone.isOk()) continue;
      this.#fail([name], new UndoError({ step: name }, { cause: undone.error }));
    }
    return err(multiErrorOf(this.#failures));
  }

  #fail(path: Path, error: unknown): void {
    const cause: unknown = this.#signal?.reason;
    const isAbort = this.#signal?.aborted && isOnlyReason(error, cause);
    this.#failures.push({ path, error: isAbort ? new AbortError({ cause }) : error });
  }
}

/** For a run without a signal. Making a signal costs more than a step, so it is made on first use. */
class ContextWithoutAbort {
  #signal: AbortSignal | undefined;

  get signal(): AbortSignal {
    return (this.#signal ??= new AbortController().signal);
  }
}

/**
 * Whether `error`, returned or thrown, is the abort's reason or an AbortError around it, as Node's
 * own APIs give. An AbortError with `errors` holds other failures, which must not be lost.
 */
function isOnlyReason(error: unknown, reason: unknown): boolean {
  const inner = UnexpectedError.is(error) ? read(error, "cause") : error;
  if (error === reason || inner === reason) return true;
  const isAbortError = read(inner, "name") === "AbortError";
  return isAbortError && read(inner, "cause") === reason && read(inner, "errors") === undefined;
}
