import type { Failure } from "@muster/result";
import { CycleError } from "../reporting/errors.js";
import { findCycles } from "./cycles.js";
import type { GraphNode } from "./graph.js";
import { traverse } from "./traverse.js";

/** The nodes in starting order or, if there are cycles, in the given order and with a failure for each. */
export function putInOrder(nodes: GraphNode[]): [GraphNode[], Failure<CycleError>[]] {
  const ordered: GraphNode[] = [];
  void traverse(nodes, "needs", (node) => void ordered.push(node));
  if (ordered.length === nodes.length) return [ordered, []];
  return [nodes, findCycles(nodes).map(toFailure)];
}

/** The cycle starts at the plugin whose name sorts first, wherever the search entered it. */
function toFailure(found: GraphNode[]): Failure<CycleError> {
  const first = found.flatMap(({ plugin }) => plugin?.key ?? []).reduce((a, b) => (a < b ? a : b));
  const from = found.findIndex(({ plugin }) => plugin?.key === first);
  const members = [...found.slice(from), ...found.slice(0, from)];
  const cycle = members.map((node) => (node.plugin ? node.plugin.key : String(node.point)));
  const pointsAt = members.flatMap(({ plugin }, index) => (plugin ? [] : index));
  const error = new CycleError(pointsAt.length ? { cycle, pointsAt } : { cycle });
  return { path: [first], error };
}
