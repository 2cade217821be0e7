import type { Attempt } from "../../examine.js";
import { keyOfPath } from "../../paths.js";
import { optionsOf } from "../../provenance.js";
import type { Write } from "../../write.js";
import { followRefusals } from "./follow-refusals.js";
import { prepareOnce } from "./prepare-once.js";
import { Search } from "./search.js";
import { mayBeFromWrongBranch, Trial } from "./trial.js";
import { tryMixes, type UnclearRefusal } from "./try-mixes.js";
import type { Variable } from "./variable.js";

/**
 * Finds which variables a plugin wants as JSON: first with the schema alone, which is cheap, and
 * then with `prepare`. The work is polynomial in their number.
 */
export async function findReading(
  writes: readonly Write[],
  inUse: readonly Variable[],
  attempt: Attempt,
): Promise<Search> {
  const variables = inUse.filter((one) => one.json !== undefined && typeof one.value === "string");
  const asText = await attempt(optionsOf(writes), variables.length ? "schema" : "prepare");
  const first = new Trial(new Set(), asText);
  const search = new Search(inUse, variables, first, writes, prepareOnce(attempt));
  await settleReadings(search);
  if (variables.length && search.best.hasPassed) {
    search.upTo = "prepare";
    search.best = await search.tryFlipping([]);
    if (search.best.verdict.stage === "prepare") await settleReadings(search);
  }
  return search;
}

/** Searches for a reading that passes. If there is none, it ends at the one with the most useful failures. */
async function settleReadings(search: Search): Promise<void> {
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
