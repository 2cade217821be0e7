import { onAbort } from "@muster/internal";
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
  readonly contributions = new Contributions();
  /** See `WATCH`. */
  onEnding: (() => void) | undefined;
  /** The nodes that cannot start, because something that they require did not start. */
  readonly #blocked = new Set<GraphNode>();
  /** Where the config last names each plugin. */
  readonly #positions: ReadonlyMap<string, number>;
  /** A plugin that had started has called `fail`, so no more are started. */
  #isHalted = false;

  constructor(
    readonly plan: Plan,
    { timeoutMs, signal, emit }: RunSettings,
  ) {
    this.#positions = new Map([...plan.config.order].map((name, index) => [name, index]));
    const lists = { failures: [], crashes: [], stopFailures: [], releases: [] };
    this.run = { timeoutMs, signal, emit, phase: "starting", ...lists, halt: () => this.#halt() };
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
    await traverse(
      this.plan.nodes,
      "needs",
      (node) => this.#start(node),
      (node) => this.#blockDependents(node),
    );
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

  #start(node: GraphNode): Promise<void> | undefined {
    const { instances, contributions, plan } = this;
    const instance = this.#instanceOf(node);
    if (this.#isHalted || this.run.signal?.aborted || this.#blocked.has(node)) instance?.skip();
    else if (instance)
      return instance.start(createContext(instance, instances, contributions, plan.forks));
    else if (!node.plugin && node.point !== undefined)
      contributions.close(node.point, this.#positions);
    return undefined;
  }

  #blockDependents(node: GraphNode): void {
    const instance = this.#instanceOf(node);
    if (instance ? instance.state === "started" : !this.#blocked.has(node)) return;
    for (const dependent of node.requiredBy) this.#blocked.add(dependent);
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
