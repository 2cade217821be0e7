import { expectFunction, isThenable } from "@muster/internal";
import { MultiError, type Failure } from "@muster/result";
import { err } from "neverthrow";
import { abortBehind } from "../waiting/aborted.js";
import { settle, toOutcome, type Outcome } from "../waiting/settle.js";
import { within } from "../waiting/within.js";
import { StartError, StopError } from "./errors.js";
import type { HostEvent } from "./events.js";
import { skippedWithout, type Step } from "./plan.js";
import type { PluginContext } from "./plugin.js";

/** Where a plugin stands. An `App` shows none that is waiting or starting. More may be added. */
export type PluginState =
  "waiting" | "starting" | "started" | "failed" | "skipped" | "stopping" | "stopped" | "off";

/** What the plugins of one start share. */
export interface Run {
  readonly timeoutMs: number;
  readonly signal: AbortSignal | undefined;
  readonly emit: ((event: HostEvent) => void) | undefined;
  /** Failures to start, and failures to release what a failed plugin took. */
  readonly failures: Failure<StartError | StopError>[];
  /** The releases of failed plugins, which the start must wait for. */
  readonly releases: Promise<void>[];
}

/** One plugin in one start: its value, its signal and what it has to release. */
export class Instance {
  state: PluginState = "waiting";
  value: unknown;
  ms = 0;
  private readonly name: string;
  private readonly callbacks: (() => unknown)[] = [];
  /** Nothing will read `callbacks` again, so a further one has to run at once. */
  private isClosed = false;
  private controller: AbortController | undefined;
  private aborted: { reason: unknown } | undefined;

  constructor(
    readonly step: Step,
    private readonly run: Run,
  ) {
    this.name = step.plugin.key;
  }

  /** Made on first use: an AbortController costs more than all the rest of starting a plugin. */
  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.aborted) this.controller.abort(this.aborted.reason);
    return this.controller.signal;
  }

  abort(reason?: unknown): void {
    this.aborted ??= { reason };
    this.controller?.abort(reason);
  }

  skip(): void {
    this.enter("skipped");
  }

  /** Returns a promise only if the plugin did, so that a sync one needs no timer. */
  start(needs: object): Promise<void> | undefined {
    const { plugin, options } = this.step;
    this.enter("starting");
    const began = performance.now();
    let outcome: Outcome;
    try {
      const returned = plugin.start(createContext(this, options, needs));
      if (isThenable(returned)) {
        const starting = settle(() => returned);
        return within(starting, plugin.timeoutMs ?? this.run.timeoutMs).then((ending) => {
          if (ending instanceof Error) this.timeOut(ending, began);
          else this.finishStart(ending, began);
        });
      }
      outcome = toOutcome(returned);
    } catch (cause) {
      outcome = err(cause);
    }
    this.finishStart(outcome, began);
    return undefined;
  }

  /** Stops a plugin that started. What goes wrong is added to `failures`. */
  async stop(failures: Failure<StopError>[], timeoutMs: number | undefined): Promise<void> {
    const began = performance.now();
    this.state = "stopping";
    this.abort();
    const errors = await this.release(this.callbacks, timeoutMs);
    for (const error of errors) failures.push({ path: [this.name], error });
    const error = errors.length > 1 ? MultiError.from(errors) : errors[0];
    this.enter("stopped", { ms: performance.now() - began, ...(error && { error }) });
  }

  onStop(callback: () => unknown): void {
    expectFunction("the onStop callback", callback);
    // Nobody waits for a late callback, so a deadline would only leave a timer behind.
    if (this.isClosed) void this.releaseAfterFailure([callback], Infinity);
    else this.callbacks.push(callback);
  }

  private timeOut(error: Error, began: number): void {
    this.abort(error);
    this.finishStart(err(error), began);
    this.isClosed = true;
  }

  private finishStart(outcome: Outcome, began: number): void {
    const ms = (this.ms = performance.now() - began);
    if (outcome.isOk()) {
      this.value = outcome.value;
      this.enter("started", { ms });
      return;
    }
    const cause = outcome.error;
    let error: Error | undefined = abortBehind(cause, this.run.signal);
    if (!error) {
      const skipped = skippedWithout(this.step);
      const failure = new StartError({ plugin: this.name, skipped }, { cause });
      this.run.failures.push({ path: [this.name], error: failure });
      error = failure;
    }
    this.enter("failed", { ms, error });
    this.abort();
    this.run.releases.push(this.releaseAfterFailure(this.callbacks));
  }

  private async releaseAfterFailure(
    callbacks: (() => unknown)[],
    timeoutMs?: number,
  ): Promise<void> {
    for (const error of await this.release(callbacks, timeoutMs)) {
      this.run.failures.push({ path: [this.name], error });
      this.run.emit?.({ type: "failed", plugin: this.name, error });
    }
  }

  private async release(
    callbacks: (() => unknown)[],
    timeoutMs = this.step.plugin.timeoutMs ?? this.run.timeoutMs,
  ): Promise<StopError[]> {
    const errors: StopError[] = [];
    for (let callback; (callback = callbacks.pop());) {
      const ending = await within(settle(callback), timeoutMs);
      const outcome = ending instanceof Error ? err(ending) : ending;
      if (outcome.isErr())
        errors.push(new StopError({ plugin: this.name }, { cause: outcome.error }));
    }
    this.isClosed = true;
    return errors;
  }

  private enter(state: HostEvent["type"], details?: Pick<HostEvent, "ms" | "error">): void {
    this.state = state;
    this.run.emit?.({ type: state, plugin: this.name, ...details });
  }
}

function createContext(instance: Instance, options: unknown, needs: object): PluginContext {
  return {
    options,
    needs,
    get signal() {
      return instance.signal;
    },
    onStop: (callback) => instance.onStop(callback),
  };
}
