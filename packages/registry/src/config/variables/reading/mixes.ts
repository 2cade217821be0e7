import { isSamePath, isWithin } from "../../paths.js";
import type { Trial } from "./trial.js";
import type { Variable } from "./variable.js";

/** Sets of variables to read the other way than in `trial`, the likeliest first. There are many, so it is lazy. */
export function* mixesOf(candidates: readonly Variable[], trial: Trial): Generator<Variable[]> {
  const named = candidates.filter(({ path }) => trial.refusalsAt(path).length);
  yield* branchesOf(named, trial);
  yield* subsetsOf(named);
  for (const mix of named.length < candidates.length ? subsetsOf(candidates) : []) {
    if (!mix.every((variable) => named.includes(variable))) yield mix;
  }
}

/**
 * What one branch of a union may have refused. valibot lists all branches' refusals in one list. The
 * right branch refuses only variables, so this takes both ends of each run of such refusals.
 */
function* branchesOf(named: readonly Variable[], { refusedPaths }: Trial): Generator<Variable[]> {
  const runs: Variable[][] = [[]];
  for (const refused of refusedPaths) {
    const variable = named.find(({ path }) => isSamePath(path, refused));
    if (variable) runs.at(-1)?.push(variable);
    else if (!named.some(({ path }) => isWithin(path, refused))) runs.push([]);
  }
  for (const run of runs) {
    for (let size = Math.min(run.length, named.length); size > 1; size--) {
      const ends = size < run.length ? [run.slice(-size), run.slice(0, size)] : [run];
      yield* ends.filter((end) => new Set(end).size === size);
    }
  }
}

/** Every subset but the empty one, from both ends: all, then one and all but one, and so on. */
function* subsetsOf<T>(items: readonly T[]): Generator<T[]> {
  for (let few = 0; few * 2 <= items.length; few++) {
    for (const chosen of choose(items, few)) {
      if (few > 0) yield chosen;
      if (few * 2 < items.length) yield items.filter((item) => !chosen.includes(item));
    }
  }
}

function* choose<T>(items: readonly T[], count: number): Generator<T[]> {
  if (count === 0) {
    yield [];
    return;
  }
  for (const [at, item] of items.entries()) {
    for (const rest of choose(items.slice(at + 1), count - 1)) yield [item, ...rest];
  }
}
