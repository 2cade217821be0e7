import { isSamePath, isWithin } from "../../paths.js";
import type { Trial } from "./trial.js";
import type { Variable } from "./variable.js";

/** Sets of variables to read the other way than in `trial`, the likeliest first. Lazy: they are many. */
export function* mixesOf(suspects: readonly Variable[], trial: Trial): Generator<Variable[]> {
  const named = suspects.filter(({ path }) => trial.refusalsAt(path).length);
  yield* branchesOf(named, trial);
  yield* subsetsOf(named);
  for (const mix of named.length < suspects.length ? subsetsOf(suspects) : []) {
    if (!mix.every((variable) => named.includes(variable))) yield mix;
  }
}

/**
 * What one branch of a union may have refused. valibot lists all branches' refusals in a row, so
 * this takes both ends of each stretch of it that is about variables alone: the right branch has
 * no other complaint.
 */
function* branchesOf(named: readonly Variable[], { refusedPaths }: Trial): Generator<Variable[]> {
  const stretches: Variable[][] = [[]];
  for (const refused of refusedPaths) {
    const variable = named.find(({ path }) => isSamePath(path, refused));
    if (variable) stretches.at(-1)?.push(variable);
    else if (!named.some(({ path }) => isWithin(path, refused))) stretches.push([]);
  }
  for (const stretch of stretches) {
    for (let size = Math.min(stretch.length, named.length); size > 1; size--) {
      const ends =
        size < stretch.length ? [stretch.slice(-size), stretch.slice(0, size)] : [stretch];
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
