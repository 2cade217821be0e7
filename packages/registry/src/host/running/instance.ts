import { isThenable, startTimer } from "@muster/internal";
import { MultiError, TimeoutError } from "@muster/result";
import { err } from "neverthrow";
import { abortBehind } from "../../waiting/aborted.js";
import { LazyController } from "../../waiting/lazy-controller.js";
import { errorOfThrow, settle, toOutcome, type Outcome } from "../../waiting/settle.js";
import type { StartContext } from "../defining/context.js";
import { skippedWithout, type Step } from "../planning/graph.js";
import type { HostEvent } from "../reporting/events.js";
import { hide } from "../reporting/hide.js";
import { Cleanup } from "./cleanup.js";
import { FailureRecorder } from "./failure-recorder.js";
import type { Run } from "./run.js";

/** The state of a plugin. An `App` shows none that is waiting or starting. More may be added. */
export type PluginState =
  "waiting" | "starting" | "started" | "failed" | "skipped" | "stopping" | "stopped" | "off";

/** One plugin in one start: its state, its value, its signal and what it has to release. */
export class Instance {
  state: PluginState = "waiting";
  value: unknown;
  ms = 0;
  readonly controller = new LazyController();
  readonly cleanup: Cleanup;
  readonly #run: Run;
  #recorder: FailureRecorder | undefined;
  /** What `fail` was given while the plugin was starting. */
  #earlyFailures: unknown[] | undefined;
  /** Ends the wait for an async start. */
  #interrupt: ((outcome: Outcome) => void) | undefined;

  constructor(
    readonly step: Step,
    run: Run,
  ) {
    this.#run = run;
    this.cleanup = new Cleanup(step.plugin, run);
  }

  skip(): void {
    this.#enter("skipped");
  }

  /** Returns a promise only if the plugin did, so that a sync one needs no timer. */
  start(context: StartContext): Promise<void> | undefined {
    this.#enter("starting");
    const began = performance.now();
    let outcome: Outcome;
    try {
      const returned = this.step.plugin.start(context);
      if (isThenable(returned)) {
        return this.#wait(returned).then((ending) => this.#finishStart(ending, began));
      }
      outcome = toOutcome(returned);
    } catch (thrown) {
      outcome = err(errorOfThrow(thrown));
    }
    this.#finishStart(outcome, began);
    return undefined;
  }

  /** See `StartContext.fail`. */
  fail(cause: unknown): void {
    if (this.state === "starting") {
      (this.#earlyFailures ??= []).push(cause);
      this.#interrupt?.(err(cause));
    } else if (this.state === "failed") this.#record().failedAgain(cause);
    else this.#record().broke(cause);
  }

  /** Stops a plugin that started. */
  async stop(timeoutMs: number | undefined): Promise<void> {
    const began = performance.now();
    this.state = "stopping";
    this.controller.abort();
    const errors = await this.cleanup.stop(timeoutMs);
    const error = errors.length > 1 ? MultiError.from(errors) : errors[0];
    this.#enter("stopped", { ms: performance.now() - began, ...(error && { error }) });
  }

  /** Waits for the plugin's promise, its deadline or a call of `fail`, whichever is first. */
  #wait(starting: unknown): Promise<Outcome> {
    const ms = this.step.plugin.timeoutMs ?? this.#run.timeoutMs;
    return new Promise((resolve) => {
      const end = (this.#interrupt = (outcome: Outcome): void => {
        // Otherwise the timer and the promise would be kept for as long as the app runs.
        this.#interrupt = undefined;
        cancelTimer();
        resolve(outcome);
      });
      const cancelTimer = startTimer(ms, () => end(err(new TimeoutError({ ms }))));
      if (this.#earlyFailures) end(err(this.#earlyFailures[0]));
      void settle(() => starting).then((outcome) => {
        if (!this.#earlyFailures) end(outcome);
        // `fail` ended the wait, and the start later failed with another error.
        else if (outcome.isErr() && !abortBehind(outcome.error, this.controller.signal)) {
          this.fail(outcome.error);
        }
      });
    });
  }

  #finishStart(outcome: Outcome, began: number): void {
    const ms = (this.ms = performance.now() - began);
    if (outcome.isOk() && !this.#earlyFailures) {
      this.value = outcome.value;
      this.#enter("started", { ms });
      return;
    }
    const returned = outcome.isErr() ? [outcome.error] : [];
    const [cause, ...more] = [...(this.#earlyFailures ?? []), ...returned];
    const aborted = abortBehind(cause, this.#run.signal);
    const error = aborted ? hide(aborted) : this.#record().failed(cause, skippedWithout(this.step));
    this.#enter("failed", { ms, error });
    for (const further of more) this.fail(further);
    this.controller.abort(cause);
    this.cleanup.abandon();
  }

  #record(): FailureRecorder {
    return (this.#recorder ??= new FailureRecorder(this.step.plugin.key, this.#run));
  }

  #enter(state: HostEvent["type"], details?: Pick<HostEvent, "ms" | "error">): void {
    this.state = state;
    this.#run.emit?.({ type: state, plugin: this.step.plugin.key, ...details });
  }
}
