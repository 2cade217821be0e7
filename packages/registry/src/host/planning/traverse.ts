/** A node of a graph. Both lists hold each neighbour once. */
export interface Linked<Item> {
  readonly needs: readonly Item[];
  readonly dependents: readonly Item[];
}

/**
 * Visits each node as soon as all those in its `after` list are done: `"needs"` to start,
 * `"dependents"` to stop. A visit that returns a promise is done when that resolves.
 * A node that a cycle blocks is never visited, and then the promise never resolves.
 */
export function traverse<Item extends Linked<Item>>(
  nodes: readonly Item[],
  after: keyof Linked<Item>,
  visit: (node: Item) => Promise<void> | undefined,
): Promise<void> {
  const before = after === "needs" ? "dependents" : "needs";
  const waitingFor = new Map<Item, number>();
  let left = nodes.length;

  return new Promise((resolve) => {
    function finish(node: Item, ready: Item[]): Item[] {
      left--;
      for (const next of node[before]) {
        const count = (waitingFor.get(next) ?? next[after].length) - 1;
        if (count) waitingFor.set(next, count);
        else ready.push(next);
      }
      return ready;
    }

    // The list grows as it is read. Recursion would overflow the stack on a long chain.
    function run(ready: Item[]): void {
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
