import { keyOfPath } from "../../paths.js";
import { followRefusals } from "./follow-refusals.js";
import type { Search } from "./search.js";
import { mayBeFromWrongBranch } from "./trial.js";
import { tryMixes, type UnclearRefusal } from "./try-mixes.js";
import type { Variable } from "./variable.js";

/** Searches for a reading that passes. If there is none, it ends at the one with the most useful failures. */
export async function settleReadings(search: Search): Promise<void> {
  const flipped = new Map<Variable, number>();
  const seen = new Set<string>();
  const waiting: UnclearRefusal[] = [];
  while (!search.isOver) {
    // A union that failed as a whole is remembered: a wrong guess may move its failure elsewhere.
    const before = search.best;
    await followRefusals(search, flipped);
    for (const failure of [...before.verdict.failures, ...search.best.verdict.failures]) {
      const { path } = failure;
      if (seen.has(keyOfPath(path))) continue;
      seen.add(keyOfPath(path));
      const above = mayBeFromWrongBranch(failure)
        ? path.map((_, depth) => path.slice(0, depth))
        : [];
      waiting.push({ path }, ...above.map((outer) => ({ path: outer, symptom: path })));
    }
    const deepest = waiting.sort((a, b) => b.path.length - a.path.length).shift();
    if (!deepest || search.best.hasPassed || search.best.verdict.stage === "unanswered") break;
    await tryMixes(search, deepest);
  }
  if (search.best.hasPassed) await preferText(search);
}

/** A variable that became JSON only by a guess goes back to text, if that passes too. */
async function preferText(search: Search): Promise<void> {
  for (const variable of search.best.json) {
    if (search.certain.has(variable)) continue;
    const trial = await search.tryFlipping([variable]);
    if (trial.verdict.stage === "unanswered") return;
    if (trial.hasPassed) search.best = trial;
  }
}
