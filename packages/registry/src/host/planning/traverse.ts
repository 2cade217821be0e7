import type { GraphNode } from "./graph.js";

/**
 * Visits each node as soon as all those in its `after` list are done: `"needs"` to start,
 * `"dependents"` to stop. A visit that returns a promise is done when that resolves.
 * A node that a cycle blocks is never visited, and then the promise never resolves.
 */
export function traverse(
  nodes: readonly GraphNode[],
  after: "needs" | "dependents",
  visit: (node: GraphNode) => Promise<void> | undefined,
): Promise<void> {
  const before = after === "needs" ? "dependents" : "needs";
  const waitingFor = new Map<GraphNode, number>();
  let left = nodes.length;

  return new Promise((resolve) => {
    function finish(node: GraphNode, ready: GraphNode[]): GraphNode[] {
      left--;
      for (const next of node[before]) {
        const count = (waitingFor.get(next) ?? next[after].length) - 1;
        if (count) waitingFor.set(next, count);
        else ready.push(next);
      }
      return ready;
    }

    // The list grows as it is read. Recursion would overflow the stack on a long chain.
    function run(ready: GraphNode[]): void {
      for (const node of ready) {
        const visiting = visit(node);
        if (visiting) void visiting.then(() => run(finish(node, [])));
        else finish(node, ready);
      }
      if (!left) resolve();
    }

    run(nodes.filter((node) => !node[after].length));
  });
}
