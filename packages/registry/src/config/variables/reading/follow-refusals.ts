import type { Search } from "./search.js";
import type { Variable } from "./variable.js";

/**
 * Reads as JSON each variable whose text is refused at its own path, all at once, and repeats while
 * that shows new refusals. `flipped` holds how often each one's text was refused, and ensures that
 * none goes to JSON and back more than once.
 */
export async function followRefusals(
  search: Search,
  flipped: Map<Variable, number>,
): Promise<void> {
  while (!search.isOver) {
    const { best, variables, certain } = search;
    const countOf = ({ path }: Variable): number => best.refusalsAt(path).length;
    const refused = variables.filter(
      (variable) => !best.json.has(variable) && !flipped.has(variable) && countOf(variable),
    );
    // Some branch of a union wanted these as JSON, but at least as many other branches want text.
    const backToText = variables.filter(
      (variable) =>
        best.json.has(variable) &&
        countOf(variable) >= (flipped.get(variable) ?? Infinity) &&
        !best.refusesOutright(variable.path),
    );
    const batch = refused.length ? refused : backToText;
    if (!batch.length) return;
    for (const variable of batch) {
      search.note(best, variable);
      flipped.set(variable, batch === refused ? countOf(variable) : Infinity);
    }
    await flip(search, batch);
    for (const variable of batch) {
      if (search.best.json.has(variable) && best.refusesOutright(variable.path))
        certain.add(variable);
      else certain.delete(variable);
    }
  }
}

async function flip(search: Search, batch: readonly Variable[]): Promise<void> {
  const trial = await search.tryFlipping(batch);
  for (const variable of batch) search.note(trial, variable);
  if (!search.failsEarlier(trial)) search.best = trial;
  // The schema wants one of them as text, so each is tried alone, for `prepare` to see the others.
  else if (batch.length > 1) {
    for (const variable of batch) if (!search.isOver) await flip(search, [variable]);
  }
}
