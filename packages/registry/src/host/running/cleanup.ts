import { expectFunction } from "@muster/internal";
import { settle } from "../../waiting/settle.js";
import { within } from "../../waiting/within.js";
import type { Plugin } from "../defining/plugin.js";
import { StopError } from "../reporting/errors.js";
import { hide } from "../reporting/hide.js";
import type { Run } from "./run.js";

type Callback = () => unknown;

/** One plugin's `onStop` callbacks. Each runs once: last in, first out, under a deadline. */
export class Cleanup {
  /** How many callbacks are running. */
  runningCount = 0;
  readonly #plugin: Plugin;
  readonly #run: Run;
  readonly #callbacks: Callback[] = [];
  /** The plugin has failed or stopped, so a further callback has to run at once. */
  #isClosed = false;

  constructor(plugin: Plugin, run: Run) {
    this.#plugin = plugin;
    this.#run = run;
  }

  add(callback: Callback): void {
    expectFunction("the onStop callback", callback);
    if (!this.#isClosed) this.#callbacks.push(callback);
    // After the start has settled nobody waits for this, so a deadline would only leave a timer behind.
    else
      this.#releaseInBackground([callback], this.#run.phase === "starting" ? undefined : Infinity);
  }

  /** For a plugin whose turn it is to stop. */
  async stop(timeoutMs: number | undefined): Promise<StopError[]> {
    const errors: StopError[] = [];
    await this.#release(this.#callbacks, timeoutMs, (error) => {
      errors.push(error);
      this.#run.stopFailures.push({ path: [this.#plugin.key], error });
    });
    return errors;
  }

  /** For a plugin that failed to start. The others go on meanwhile. */
  abandon(): void {
    this.#isClosed = true;
    this.#releaseInBackground(this.#callbacks, undefined);
  }

  #releaseInBackground(callbacks: Callback[], timeoutMs: number | undefined): void {
    const plugin = this.#plugin.key;
    const releasing = this.#release(callbacks, timeoutMs, (error) => {
      this.#run.failures.push({ path: [plugin], error });
      this.#run.emit?.({ type: "failed", plugin, error });
    });
    this.#run.releases.push(releasing);
  }

  async #release(
    callbacks: Callback[],
    timeoutMs = this.#plugin.timeoutMs ?? this.#run.timeoutMs,
    onError: (error: StopError) => void,
  ): Promise<void> {
    for (let callback; (callback = callbacks.pop());) {
      this.runningCount++;
      const ending = await within(settle(callback), timeoutMs);
      this.runningCount--;
      if (!(ending instanceof Error) && ending.isOk()) continue;
      const cause = ending instanceof Error ? ending : ending.error;
      onError(hide(new StopError({ plugin: this.#plugin.key }, { cause })));
    }
    this.#isClosed = true;
  }
}
