/**
 * Finds cycles until the remaining edges form none, in linear time. No edge is in two of them,
 * because one wrong need can be part of thousands of cycles and is still one mistake.
 */
export function findCycles<Item extends { readonly needs: readonly Item[] }>(
  nodes: readonly Item[],
): Item[][] {
  const cycles: Item[][] = [];
  const edgesUsed = new Map<Item, number>();
  const placeOnPath = new Map<Item, number>();
  const path: Item[] = [];
  const enter = (node: Item): unknown => placeOnPath.set(node, path.push(node) - 1);
  const cutBackTo = (length: number): void => {
    for (const node of path.splice(length)) placeOnPath.delete(node);
  };

  for (const root of nodes) {
    enter(root);
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const used = edgesUsed.get(node) ?? 0;
      edgesUsed.set(node, used + 1);
      const next = node.needs[used];
      const place = next && placeOnPath.get(next);
      if (!next) cutBackTo(path.length - 1);
      else if (place === undefined) enter(next);
      else {
        cycles.push(path.slice(place));
        cutBackTo(place + 1);
      }
    }
  }
  return cycles;
}
