import { MultiError, UnexpectedError, type Failure } from "@muster/result";
import type { CrashError, HostError } from "../host/reporting/errors.js";
import { sortFailures } from "../keys/order.js";
import { settle } from "../waiting/settle.js";
import { printError, withoutFrames } from "./output.js";

/** Every error that `runHost` can report. One from outside any plugin is an `UnexpectedError`. */
export type RunError = HostError | CrashError;

/** Reports each failure once, even if it arrives from several sources. */
export class Reporter {
  /** The errors that were reported, and their causes. */
  readonly #sent = new Set<unknown>();
  readonly #thrown = new Map<unknown, string>();
  readonly #deliveries = new Map<MultiError<RunError>, Promise<void>>();

  constructor(readonly onError: (error: MultiError<RunError>) => unknown = printError) {}

  /** Keeps an error that belongs to no plugin for the next report. `help` says where it came from. */
  noteThrown(cause: unknown, help: string): void {
    if (!this.#thrown.has(cause)) this.#thrown.set(cause, help);
  }

  /** Passes the failures that were not reported before to `onError`, as one report. */
  send(failures: readonly Failure<RunError>[]): void {
    const report = this.#takeNew(failures);
    if (!report) return;
    const delivery = settle(() => this.onError(report)).then((outcome) => {
      if (!this.#deliveries.delete(report) || outcome.isOk()) return;
      printError(report);
      const help = "onError failed, so its report is printed above.";
      if (outcome.error !== report) printError(unexpected(outcome.error, help));
    });
    this.#deliveries.set(report, delivery);
  }

  /** Resolves when every call of `onError` has finished. */
  delivered(): Promise<unknown> {
    return Promise.all(this.#deliveries.values());
  }

  /** Prints the reports that `onError` has not finished, and any new failures, just before the exit. */
  printRest(failures: readonly Failure<RunError>[]): void {
    for (const report of [...this.#deliveries.keys(), this.#takeNew(failures)]) {
      if (report) printError(report);
    }
    this.#deliveries.clear();
  }

  #takeNew(failures: readonly Failure<RunError>[]): MultiError<RunError> | undefined {
    const fresh: Failure<RunError>[] = [];
    for (const failure of failures) {
      if (this.#sent.has(failure.error)) continue;
      this.#sent.add(failure.error);
      if ("cause" in failure.error) this.#sent.add(failure.error.cause);
      fresh.push(failure);
    }
    for (const [cause, help] of this.#thrown) {
      // A plugin may give an error to `fail` and throw it too, and `onStarted` may return what `stop` gave.
      const parts: readonly unknown[] = MultiError.is(cause) ? cause.errors : [cause];
      if (this.#sent.has(cause) || parts.every((part) => this.#sent.has(part))) continue;
      this.#sent.add(cause);
      fresh.push({ path: [], error: unexpected(cause, help) });
    }
    this.#thrown.clear();
    return fresh.length ? new MultiError(sortFailures(fresh)) : undefined;
  }
}

/** Wraps an error that belongs to no plugin. `help` says where it came from. */
export function unexpected(cause: unknown, help: string): UnexpectedError {
  return withoutFrames(() => new UnexpectedError({ cause, help }));
}
