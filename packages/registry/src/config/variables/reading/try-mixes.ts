import type { Path } from "@muster/result";
import { isWithin } from "../../paths.js";
import { mixesOf } from "./mixes.js";
import type { Search } from "./search.js";
import type { Trial } from "./trial.js";
import type { Variable } from "./variable.js";

/** Every mix of eight variables is tried with a schema, and of six with `prepare`, which may read files. */
const MOST_MIXES = { schema: 256, prepare: 64, unanswered: 0 };

/** A place whose refusal does not say which variable below it is meant. */
export interface UnclearRefusal {
  readonly path: Path;
  /** A refusal below that path, which may only mean that the wrong branch was picked there. */
  readonly symptom?: Path;
}

/**
 * Tries mixes of text and JSON below a path until one ends the refusal. The limit leaves room
 * to try each variable alone, and all but each one.
 */
export async function tryMixes(
  search: Search,
  { path, symptom = path }: UnclearRefusal,
): Promise<void> {
  const { best, certain } = search;
  const below = search.variables.filter(
    (variable) => variable.path.length > path.length && isWithin(variable.path, path),
  );
  const candidates = below.filter((variable) => !certain.has(variable));
  const refusesAny = (trial: Trial, variables: readonly Variable[]): boolean =>
    variables.some((variable) => trial.refusalsAt(variable.path).length);
  const isRefused = (trial: Trial): boolean =>
    [path, symptom].some((place) => trial.refusalsAt(place).length);
  if (!best.refusalsAt(symptom).length && (symptom !== path || !refusesAny(best, candidates)))
    return;

  let left = MOST_MIXES[best.verdict.stage] + 2 * candidates.length;
  for (const guess of mixesOf(candidates, best)) {
    if (left-- === 0) return void search.givenUp.push(path);
    const [mix, trial] = await tryWithNewRefusals(search, guess, below);
    if (trial.verdict.stage === "unanswered") return void (search.hasTimedOut = true);
    // A value of the wrong type may only be hiding the refusal.
    if (search.failsEarlier(trial) || refusesAny(trial, [...candidates, ...mix])) continue;
    if (!isRefused(trial)) {
      for (const variable of mix) certain.delete(variable);
      return void (search.best = trial);
    }
    for (const variable of mix.length === 1 && symptom === path ? mix : []) {
      search.note(best, variable, path);
      search.note(trial, variable, path);
    }
  }
}

/** A guess that leads into another branch shows new refusals, which are then followed. */
async function tryWithNewRefusals(
  search: Search,
  mix: readonly Variable[],
  variables: readonly Variable[],
): Promise<[mix: readonly Variable[], trial: Trial]> {
  const trial = await search.tryFlipping(mix);
  if (search.failsEarlier(trial) || mix.some(({ path }) => trial.refusesOutright(path)))
    return [mix, trial];
  const newlyRefused = variables.filter(
    (variable) =>
      !mix.includes(variable) &&
      (trial.refusesOutright(variable.path) ||
        trial.refusalsAt(variable.path).length > search.best.refusalsAt(variable.path).length),
  );
  return newlyRefused.length
    ? tryWithNewRefusals(search, [...mix, ...newlyRefused], variables)
    : [mix, trial];
}
