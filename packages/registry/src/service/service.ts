import { notify } from "@muster/internal";
import { AbortError, type Failure } from "@muster/result";
import type { Host, StartOptions } from "../host/host.js";
import { CrashError, StartError, StopError } from "../host/reporting/errors.js";
import type { HostEvent } from "../host/reporting/events.js";
import type { App } from "../host/running/app.js";
import { WATCH, type Progress, type Watch } from "../host/running/progress.js";
import { settle } from "../waiting/settle.js";
import type { RunError } from "./reporter.js";
import type { Shutdown } from "./shutdown.js";

/** Starts, runs and stops one host for `runHost`, and collects its failures. */
export class Service {
  #finalFailures: readonly Failure<RunError>[] = [];
  /** The failures from `failed` events. After the stop, events are the only source of failures. */
  readonly #eventFailures: Failure<RunError>[] = [];
  readonly #started = new Set<string>();
  /** The plugins that have started and have not stopped. */
  readonly #running = new Set<string>();
  /** A `global` host from an older copy never replaces this. */
  #progress = (): Progress => ({ starting: [], stopping: [], failures: [] });
  #app: App | undefined;
  /** The program called `app.stop()` itself, before any signal or failure. */
  #isOwnStop = false;

  constructor(readonly shutdown: Shutdown) {}

  /** Every failure so far. The same failure may be listed more than once. */
  get failures(): Failure<RunError>[] {
    return [...this.#finalFailures, ...this.#progress().failures, ...this.#eventFailures];
  }

  /** Resolves when nothing runs any more. Throws at once for options that `host.start` refuses. */
  run(host: Host, options: StartOptions, onStarted?: (app: App) => unknown): Promise<void> {
    const watched: StartOptions & { [WATCH]: Watch } = {
      ...options,
      signal: this.shutdown.signal,
      onEvent: (event) => {
        this.#onEvent(event);
        if (options.onEvent) notify(options.onEvent, event);
      },
      [WATCH]: (progress) => {
        this.#progress = progress;
        return () => this.#onStopping();
      },
    };
    return Promise.resolve(host.start(watched)).then(async (started) => {
      const ended = started.isOk() ? await this.#serve(started.value, onStarted) : started;
      const failures: readonly Failure<RunError>[] = ended.isErr() ? ended.error.failures : [];
      // Leave out the abort of our own signal. If a failure caused it, that is reported separately.
      const final = failures.filter(({ path, error }) => path.length || !AbortError.is(error));
      this.#finalFailures = final;
      this.shutdown.begin({
        isFailure: !final.every(({ error }) => this.#isHarmless(host, error)),
      });
    });
  }

  /** A failure for each plugin that is still starting or stopping. */
  unfinished(cause: Error): Failure<RunError>[] {
    const { starting, stopping } = this.#progress();
    const left = [...this.#running].filter((plugin) => !stopping.includes(plugin)).length;
    const rest = left ? `, and ${left} more never got to stop` : "";
    const options = (state: string) => ({
      cause,
      help: `It was still ${state} at the exit${rest}.`,
    });
    return [
      ...starting.map((plugin) => new StartError({ plugin, skipped: [] }, options("starting"))),
      ...stopping.map((plugin) => new StopError({ plugin }, options("stopping"))),
    ].map((error) => ({ path: [error.data.plugin], error }));
  }

  async #serve(app: App, onStarted?: (app: App) => unknown): Promise<Awaited<App["done"]>> {
    const { shutdown } = this;
    const { stop } = app;
    // An app from an older copy has no `done`, so `stop` is wrapped to notice its calls.
    const { done } = app as Partial<App>;
    const stopInTime: App["stop"] = (options) => {
      const stopping = stop(options);
      this.#onStopping();
      return stopping;
    };
    this.#app = Object.assign(app, { stop: stopInTime });
    shutdown.reporter.send(app.warnings);
    const working = settle(() => shutdown.signal.aborted || onStarted?.(app)).then((outcome) => {
      if (outcome.isErr()) shutdown.crash(outcome.error, "onStarted failed.");
    });
    await shutdown.begun;
    const stopped = await stop();
    // If `onStarted` stopped the app in a `finally`, it may still be about to throw.
    if (this.#isOwnStop) await working;
    return done ?? stopped;
  }

  /**
   * Whether an error affects only optional plugins that never started. The report of a start that a
   * signal interrupted includes such errors, but they must not change the exit code.
   */
  #isHarmless(host: Host, error: Error): boolean {
    if (!StartError.is(error) && !StopError.is(error)) return false;
    const { plugin, skipped = [] }: { plugin: string; skipped?: readonly string[] } = error.data;
    // Only the progress knows the plugins that this start imported.
    const { optional = host.list().flatMap((each) => (each.optional ? each.name : [])) } =
      this.#progress();
    return !this.#started.has(plugin) && [plugin, ...skipped].every((at) => optional.includes(at));
  }

  #onStopping(): void {
    this.#isOwnStop ||= !this.shutdown.signal.aborted;
    this.shutdown.begin();
  }

  #onEvent({ type, plugin, error }: HostEvent): void {
    if (type === "started") for (const set of [this.#started, this.#running]) set.add(plugin);
    if (type === "stopped") this.#running.delete(plugin);
    if (type !== "failed" || !error || AbortError.is(error)) return;
    // Apart from an abort, a `failed` event carries only what a report would.
    const failure = { path: [plugin], error: error as RunError };
    this.#eventFailures.push(failure);
    // A plugin that had started has broken, or a callback that it added after its stop has failed.
    if (this.#app ? this.#started.has(plugin) : CrashError.is(error)) {
      this.shutdown.begin({ isFailure: true });
    } else if (this.#app && !this.shutdown.signal.aborted) this.shutdown.reporter.send([failure]);
  }
}
