import { isResult, misuse } from "@muster/internal";
import { err } from "neverthrow";
import type { Result } from "neverthrow";
import { settle, asResult } from "../errors/attempt.js";
import { AbortError, UndoError, UnexpectedError } from "../errors/built-in.js";
import { multiErrorOf } from "../errors/multi-error.js";
import { errorOfThrow } from "../errors/thrown.js";
import type { Failure, Path } from "../inspect/failure.js";
import { read } from "../inspect/read.js";
import { StepRequest } from "./step.js";
import type { StepContext } from "./step.js";

/** The generator that the caller of `steps` wrote. */
export type Body = AsyncGenerator<unknown, unknown, unknown>;

/** One call of `steps`: it drives the generator, and after a failure closes it and undoes its steps. */
export class Run {
  readonly #signal: AbortSignal | undefined;
  readonly #context: StepContext;
  readonly #requests: StepRequest[] = [];
  readonly #undos: { name: string; undo: () => unknown }[] = [];
  readonly #failures: Failure[] = [];
  #hasEnded = false;

  constructor(signal: AbortSignal | undefined) {
    this.#signal = signal;
    this.#context = signal ? { signal } : new IdleContext();
  }

  /** The `step` that the generator is given. */
  readonly step = (...args: ConstructorParameters<typeof StepRequest>): StepRequest => {
    const request = new StepRequest(...args);
    if (this.#hasEnded) {
      throw new TypeError(`The step "${request.name}" cannot run: its generator has ended`);
    }
    this.#requests.push(request);
    return request;
  };

  /** Runs the generator to its end, or to the first failure. It never rejects. */
  async drive(body: Body): Promise<Result<unknown, unknown>> {
    try {
      let next = await body.next();
      while (!next.done) {
        const request = this.#accept(next.value);
        if (!request) break;
        const { name, fn, options } = request;
        const result = await settle(() => fn(this.#context), options.expect);
        if (result.isErr()) {
          this.#fail([name], result.error);
          break;
        }
        const { undo } = options;
        if (undo) this.#undos.push({ name, undo: () => undo(result.value) });
        next = await body.next(result.value);
      }
      const succeeded = next.done && this.#finish(next.value);
      if (succeeded) return succeeded;
    } catch (thrown) {
      this.#fail([], errorOfThrow(thrown));
    }
    return this.#rollBack(body);
  }

  /** The step that the generator has yielded, if it may start. Otherwise records the failure. */
  #accept(yielded: unknown): StepRequest | undefined {
    if (yielded instanceof StepRequest) {
      yielded.wasYielded = true;
      if (!this.#signal?.aborted) return yielded;
      this.#fail([yielded.name], this.#signal.reason);
    } else this.#fail([], errorOfYield(yielded));
    return undefined;
  }

  /** The Ok for what the generator has returned, if the run succeeded. Otherwise records why not. */
  #finish(returned: unknown): Result<unknown, unknown> | undefined {
    this.#hasEnded = true;
    const result = asResult(returned);
    if (result.isErr()) this.#fail([], result.error);
    else {
      for (const { name, wasYielded } of this.#requests) {
        if (!wasYielded) this.#fail([name], forgotten(name));
      }
    }
    return this.#failures.length === 0 ? result : undefined;
  }

  /** Closes the generator, undoes the finished steps, and gives every failure. */
  async #rollBack(body: Body): Promise<Result<never, unknown>> {
    await this.#close(body);
    this.#hasEnded = true;
    for (const { name, undo } of this.#undos.reverse()) {
      const undone = await settle(undo);
      if (undone.isErr())
        this.#fail([name], new UndoError({ step: name }, { cause: undone.error }));
    }
    return err(multiErrorOf(this.#failures));
  }

  /** Runs the generator's `finally` blocks. A `yield*` in one ends that block, and runs no step. */
  async #close(body: Body): Promise<void> {
    try {
      for (let isDone: boolean | undefined = false; !isDone;) {
        const { value, done } = await body.return(undefined);
        if (isResult(value) && value.isErr()) this.#fail([], value.error);
        isDone = done;
      }
    } catch (thrown) {
      this.#fail([], errorOfThrow(thrown));
    }
  }

  #fail(path: Path, error: unknown): void {
    const signal = this.#signal;
    const isAbort = signal?.aborted && isReason(error, signal.reason);
    this.#failures.push({
      path,
      error: isAbort ? new AbortError({ cause: signal.reason }) : error,
    });
  }
}

/** The context of a run without a signal. Making a signal costs more than a step, so it waits for use. */
class IdleContext {
  #signal: AbortSignal | undefined;

  get signal(): AbortSignal {
    return (this.#signal ??= new AbortController().signal);
  }
}

/** Whether `error` is only the abort's reason: bare, thrown, or in the AbortError of Node's own APIs. */
function isReason(error: unknown, reason: unknown): boolean {
  if (error === reason) return true;
  const cause = read(error, "cause");
  if (UnexpectedError.is(error)) return cause === reason || isWrappedReason(cause, reason);
  return isWrappedReason(error, reason);
}

/** An AbortError with `errors` holds other failures, which must not be lost. */
function isWrappedReason(error: unknown, reason: unknown): boolean {
  return (
    read(error, "name") === "AbortError" &&
    read(error, "cause") === reason &&
    read(error, "errors") === undefined
  );
}

/** `yield*` of a Result yields only if it is an Err. */
function errorOfYield(yielded: unknown): unknown {
  if (isResult(yielded) && yielded.isErr()) return yielded.error;
  return new UnexpectedError({
    cause: misuse("what the generator yields", "a step or an Err", yielded),
    help: "Write yield*, with the star, before a step or a Result.",
  });
}

function forgotten(name: string): UnexpectedError {
  return new UnexpectedError({
    cause: new TypeError(`The step "${name}" never ran`),
    help: "Write yield* before step(…).",
  });
}
