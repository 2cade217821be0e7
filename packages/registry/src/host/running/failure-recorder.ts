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
    const error = hide(new StartError({ plugin: this.#plugin, skipped }, { cause }));
    for (const name of skipped) this.#run.skipped.add(name);
    if (this.#run.phase !== "over") {
      this.#causes.add(cause);
      this.#run.failures.push({ path: [this.#plugin], error });
    }
    return error;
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
    const run = this.#run;
    const skipped = run.halt();
    this.#emit(run.phase === "starting" ? this.failed(cause, skipped) : this.#crashed(cause));
  }

  #crashed(cause: unknown): CrashError {
    const run = this.#run;
    const error = hide(new CrashError({ plugin: this.#plugin }, { cause }));
    if (run.phase === "running") {
      this.#causes.add(cause);
      run.crashes.push({ path: [this.#plugin], error });
    }
    return error;
  }

  #isKnown(cause: unknown): boolean {
    return this.#run.phase !== "over" && this.#causes.has(cause);
  }

  #emit(error: Error): void {
    this.#run.emit?.({ type: "failed", plugin: this.#plugin, error });
  }
}
