import type { Path } from "@muster/result";
import { childOf, keyOfPath } from "../../paths.js";
import type { Variable } from "../reading/variable.js";

export interface NameMistake {
  readonly path: Path;
  readonly message: string;
  readonly involved: readonly Variable[];
}

/** Variables that reach one key, or into another's text. Variables have no order, so neither can win. */
export function findCollisions(variables: readonly Variable[]): NameMistake[] {
  const claims = new Map<string, { path: Path; at: Variable[]; below: Variable[] }>();
  for (const { path } of variables) claims.set(keyOfPath(path), { path, at: [], below: [] });
  for (const variable of variables) {
    const { path } = variable;
    claims.get(keyOfPath(path))?.at.push(variable);
    path.forEach((_, depth) => claims.get(keyOfPath(path.slice(0, depth)))?.below.push(variable));
  }
  return [...claims.values()].flatMap(({ path, at, below }) => {
    if (at.length + below.length === 1) return [];
    const message = below.length
      ? `${namesOf(at)} sets the whole of what ${namesOf(below)} sets a part of`
      : `${namesOf(at)} set the same key`;
    return { path, message: `${message}. Keep one or the other`, involved: [...at, ...below] };
  });
}

/** Variables whose index would leave a hole in a list. They may add to its end, one after another. */
export function findGaps(variables: readonly Variable[], earlier: unknown): NameMistake[] {
  const reached = new Set(
    variables.flatMap(({ path }) => path.map((_, depth) => keyOfPath(path.slice(0, depth + 1)))),
  );
  return variables.flatMap((variable) => {
    let value = earlier;
    for (const [depth, key] of variable.path.entries()) {
      if (Array.isArray(value)) {
        const path = variable.path.slice(0, depth);
        let free = value.length;
        while (reached.has(keyOfPath([...path, free]))) free++;
        if (Number(key) > free) {
          const message = `${variable.name} leaves a gap in a list, whose next index is ${free}`;
          return { path, message, involved: [variable] };
        }
      }
      value = childOf(value, key);
    }
    return [];
  });
}

function namesOf(variables: readonly Variable[]): string {
  return variables.map(({ name }) => name).join(" and ");
}
