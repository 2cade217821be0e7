import { createJunction, link, reach, type GraphNode, type Junction, type Step } from "./graph.js";
import { neededPlugins, pointsIn } from "./needs.js";

/**
 * Links the steps, which are in order of name, by their needs, their points and `last`. Returns
 * them with the junctions. `onMissing` is called for each required need that is not among the steps.
 */
export function linkSteps(
  steps: readonly Step[],
  onMissing: (name: string, neededBy: string) => void,
): GraphNode[] {
  const points = new Map<string, Junction>();
  function junctionOf(point: string): Junction {
    const junction = points.get(point) ?? createJunction(point);
    points.set(point, junction);
    return junction;
  }

  const byName = new Map(steps.map((step) => [step.plugin.key, step]));
  for (const step of steps) {
    const { plugin } = step;
    for (const [name, isRequired] of neededPlugins(plugin)) {
      const need = byName.get(name);
      if (need) link(step, need, isRequired);
      else if (isRequired) onMissing(name, plugin.key);
    }
    for (const point of pointsIn(plugin.needs)) link(step, junctionOf(point), true);
    for (const point of pointsIn(plugin.extends)) link(junctionOf(point), step, !plugin.optional);
  }
  return [...steps, ...points.values(), ...junctionBeforeLast(steps)];
}

/** Makes the `last` plugins wait for the others. Not for those that need one: that would be a cycle. */
function junctionBeforeLast(steps: readonly Step[]): Junction[] {
  const last = steps.filter(({ plugin }) => plugin.last);
  if (!last.length) return [];
  const late = reach(last, "dependents");
  const junction = createJunction();
  for (const step of steps) if (!late.has(step)) link(junction, step, !step.plugin.optional);
  for (const step of last) link(step, junction, true);
  return [junction];
}
