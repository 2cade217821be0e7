import type { Failure } from "@muster/result";
import { abortBehind } from "../../waiting/aborted.js";
import { CrashError, StartError } from "../reporting/errors.js";
import { hide } from "../reporting/hide.js";
import type { Run } from "./run.js";

/**
 * Records one plugin's failures in the list that fits the phase of the run. Each is recorded once: a
 * client that both emits an error and rejects with it has failed only once.
 */
export class FailureRecorder {
  readonly #plugin: string;
  readonly #run: Run;
  readonly #causes = new Set<unknown>();

  constructor(plugin: string, run: Run) {
    this.#plugin = plugin;
    this.#run = run;
  }

  /** The plugin did not start. The caller emits the event, with the time that it took. */
  failed(cause: unknown, skipped: readonly string[]): StartError {
    for (const name of skipped) this.#run.skipped.add(name);
    const error = new StartError({ plugin: this.#plugin, skipped }, { cause });
    return this.#record(this.#run.failures, error);
  }

  /** A further failure of a plugin that did not start. Nothing uses it, so nothing has to stop. */
  failedAgain(cause: unknown): void {
    const { phase, signal } = this.#run;
    if (this.#isKnown(cause) || (phase === "starting" && abortBehind(cause, signal))) return;
    this.#emit(this.failed(cause, []));
  }

  /** A plugin that had started broke. Others may hold its value, so even an optional one ends the run. */
  broke(cause: unknown): void {
    if (this.#isKnown(cause)) return;
    const skipped = this.#run.halt();
    const { phase, crashes } = this.#run;
    if (phase === "starting") this.#emit(this.failed(cause, skipped));
    else this.#emit(this.#record(crashes, new CrashError({ plugin: this.#plugin }, { cause })));
  }

  #record<E extends Error>(list: Failure<Error>[], error: E): E {
    if (this.#run.phase !== "over") {
      this.#causes.add(error.cause);
      list.push({ path: [this.#plugin], error });
    }
    return hide(error);
  }

  #isKnown(cause: unknown): boolean {
    return this.#run.phase !== "over" && this.#causes.has(cause);
  }

  #emit(error: Error): void {
    this.#run.emit?.({ type: "failed", plugin: this.#plugin, error });
  }
}
