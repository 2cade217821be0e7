import type { Plugin } from "../defining/plugin.js";

/** Each list holds a neighbour once, in an order that depends on names alone. */
interface Links {
  readonly needs: GraphNode[];
  readonly dependents: GraphNode[];
  /** The dependents that cannot start without it. */
  readonly requiredBy: GraphNode[];
}

/** A plugin, linked to the others that are to start. */
export interface Step extends Links {
  readonly plugin: Plugin;
  /** The options from the config. The check replaces them with the schema's output. */
  options: unknown;
  /** After the check, what the plugin's `prepare` gave. */
  prepared: unknown;
}

/**
 * A node between one group of plugins and another group that waits for all of them. It keeps the
 * number of links at m + n instead of m × n. It stands for an extension point or, without a name, for
 * the wait before the `last` plugins.
 */
export interface Junction extends Links {
  readonly plugin?: undefined;
  readonly point: string | undefined;
}

export type GraphNode = Step | Junction;

export function createStep(plugin: Plugin, options: unknown): Step {
  return { plugin, options, prepared: undefined, needs: [], dependents: [], requiredBy: [] };
}

export function createJunction(point?: string): Junction {
  return { point, needs: [], dependents: [], requiredBy: [] };
}

export function isStep(node: GraphNode): node is Step {
  return node.plugin !== undefined;
}

/** Makes `node` start after `need` and stop before it. */
export function link(node: GraphNode, need: GraphNode, isRequired: boolean): void {
  node.needs.push(need);
  need.dependents.push(node);
  if (isRequired) need.requiredBy.push(node);
}

/** These nodes, and all that their `via` lists lead to. */
export function reach(from: readonly GraphNode[], via: keyof Links): Set<GraphNode> {
  const reached = new Set(from);
  for (const node of reached) for (const next of node[via]) reached.add(next);
  return reached;
}

/** The names of all the plugins that cannot start without this step, directly or not, sorted. */
export function skippedWithout(step: Step): string[] {
  return [...reach(step.requiredBy, "requiredBy")]
    .flatMap(({ plugin }) => plugin?.key ?? [])
    .sort();
}
