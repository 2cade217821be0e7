import { onAbort } from "@muster/internal";
import { isRegistry } from "../../registry/plugin-entry.js";
import { isPoint } from "../defining/extension-point.js";
import { valuesFor, type Need } from "../defining/plugin.js";
import type { GraphNode } from "../planning/graph.js";
import type { Plan } from "../planning/plan.js";
import { traverse } from "../planning/traverse.js";
import { createContext } from "./context.js";
import { Contributions } from "./contributions.js";
import { Instance } from "./instance.js";
import type { Run, RunSettings } from "./run.js";

/** Starts and stops the plugins of one start, in the order of the plan. */
export class Scheduler {
  readonly run: Run;
  /** By name, in starting order. */
  readonly instances = new Map<string, Instance>();
  /** See `WATCH`. */
  onEnding: (() => void) | undefined;
  readonly #contributions: Contributions;
  /** A plugin that had started has called `fail`, so no more are started. */
  #isHalted = false;

  constructor(
    readonly plan: Plan,
    settings: RunSettings,
  ) {
    this.#contributions = new Contributions(plan.config.order);
    const lists = { failures: [], crashes: [], stopFailures: [], releases: [] };
    const halt = (): string[] => this.#halt();
    this.run = { ...settings, phase: "starting", ...lists, skipped: new Set(), halt };
    for (const step of plan.steps)
      this.instances.set(step.plugin.key, new Instance(step, this.run));
  }

  /** Starts each plugin as soon as its needs are ready, and waits until none is starting. */
  async startAll(): Promise<void> {
    const { signal } = this.run;
    // A plugin that has started is not aborted until its turn to stop, because dependents still use it.
    const stopListening = onAbort(signal, () => {
      for (const { state, controller } of this.instances.values()) {
        if (state === "starting") controller.abort(signal?.reason);
      }
    });
    await traverse(this.plan.nodes, "needs", (node) => this.#start(node));
    stopListening();
  }

  /** Whether every required plugin has started, and nothing has ended the start. */
  hasStarted(): boolean {
    const isUsable = ({ state, step }: Instance): boolean =>
      state === "started" || step.plugin.optional;
    return (
      !this.#isHalted && !this.run.signal?.aborted && [...this.instances.values()].every(isUsable)
    );
  }

  /** Stops each plugin that started, after all that need it. */
  stopAll(timeoutMs?: number): Promise<void> {
    this.onEnding?.();
    return traverse([...this.plan.nodes].reverse(), "dependents", (node) => {
      const instance = this.#instanceOf(node);
      return instance?.state === "started" ? instance.stop(timeoutMs) : undefined;
    });
  }

  /** What a need gives. The plugins behind it must have settled. */
  resolve(need: Need): unknown {
    if (isPoint(need)) return this.#contributions.listOf(need);
    return isRegistry(need) ? this.plan.forkOf(need) : this.instances.get(need.name)?.value;
  }

  #start(node: GraphNode): Promise<void> | undefined {
    const instance = this.#instanceOf(node);
    if (!instance) return undefined;
    const { plugin } = instance.step;
    if (this.#isHalted || this.run.signal?.aborted || this.run.skipped.has(plugin.key)) {
      instance.skip();
      return undefined;
    }
    const needs = valuesFor(plugin.needs, (need) => this.resolve(need));
    return instance.start(createContext(instance, needs, this.#contributions));
  }

  #halt(): string[] {
    if (this.#isHalted) return [];
    this.#isHalted = true;
    return [...this.instances]
      .flatMap(([name, { state }]) => (state === "waiting" ? name : []))
      .sort();
  }

  #instanceOf({ plugin }: GraphNode): Instance | undefined {
    return plugin && this.instances.get(plugin.key);
  }
}
