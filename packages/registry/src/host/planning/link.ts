import {
  createJunction,
  junctionsByName,
  link,
  reach,
  type Junction,
  type Node,
  type Step,
} from "./graph.js";
import { neededPlugins, pointsIn } from "./needs.js";

/**
 * Links the steps, which are in order of name, by their needs, their points and `last`. Gives them
 * with the junctions between them. `onMissing` hears of each required need that is not among them.
 */
export function linkSteps(
  steps: ReadonlyMap<string, Step>,
  onMissing: (name: string, neededBy: string) => void,
): Node[] {
  const points = new Map<string, Junction>();
  const junctionOf = junctionsByName(points);
  const all = [...steps.values()];
  for (const step of all) {
    const { plugin } = step;
    for (const [name, isRequired] of neededPlugins(plugin)) {
      const need = steps.get(name);
      if (need) link(step, need, isRequired);
      else if (isRequired) onMissing(name, plugin.key);
    }
    for (const point of pointsIn(plugin.needs)) link(step, junctionOf(point), true);
    for (const point of pointsIn(plugin.extends)) link(junctionOf(point), step, !plugin.optional);
  }
  return [...all, ...points.values(), ...gateBeforeLast(all)];
}

/** What needs a `last` plugin stays behind the gate with it, so the gate closes no cycle. */
function gateBeforeLast(steps: readonly Step[]): Junction[] {
  const last = steps.filter(({ plugin }) => plugin.last);
  if (!last.length) return [];
  const behind = reach(last, "dependents");
  const gate = createJunction();
  for (const step of steps) if (!behind.has(step)) link(gate, step, !step.plugin.optional);
  for (const step of last) link(step, gate, true);
  return [gate];
}
