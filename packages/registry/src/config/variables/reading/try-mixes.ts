import type { Path } from "@muster/result";
import { isWithin } from "../../paths.js";
import { mixesOf } from "./mixes.js";
import type { Search } from "./search.js";
import type { Trial } from "./trial.js";
import type { Variable } from "./variable.js";

/** Every mix of eight variables is shown to a schema, and of six to `prepare`, which may read files. */
const MOST_MIXES = { schema: 256, prepare: 64, unanswered: 0 };

/** A place whose refusal does not say which variable below it is meant. */
export interface Suspicion {
  readonly path: Path;
  /** A refusal below that path, which may only come of the wrong branch having been picked there. */
  readonly symptom?: Path;
}

/**
 * Tries mixes of text and JSON below a path until one ends the refusal. Beyond the limit, there is
 * room for each variable alone and for all but each.
 */
export async function tryMixes(search: Search, { path, symptom = path }: Suspicion): Promise<void> {
  const { best, certain } = search;
  const below = search.variables.filter(
    (variable) => variable.path.length > path.length && isWithin(variable.path, path),
  );
  const suspects = below.filter((variable) => !certain.has(variable));
  const blames = (trial: Trial, variables: readonly Variable[]): boolean =>
    variables.some((variable) => trial.refusalsAt(variable.path).length);
  const isRefused = (trial: Trial): boolean =>
    [path, symptom].some((place) => trial.refusalsAt(place).length);
  if (!best.refusalsAt(symptom).length && (symptom !== path || !blames(best, suspects))) return;

  let left = MOST_MIXES[best.verdict.stage] + 2 * suspects.length;
  for (const guess of mixesOf(suspects, best)) {
    if (left-- === 0) return void search.givenUp.push(path);
    const [mix, trial] = await followThrough(search, guess, below);
    if (trial.verdict.stage === "unanswered") return void (search.isStalled = true);
    // A value of the wrong type may only be hiding the refusal.
    if (search.isSetback(trial) || blames(trial, [...suspects, ...mix])) continue;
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

/** A guess that leads into another branch brings new refusals to light, which are then followed. */
async function followThrough(
  search: Search,
  mix: readonly Variable[],
  variables: readonly Variable[],
): Promise<[mix: readonly Variable[], trial: Trial]> {
  const trial = await search.tryFlipping(mix);
  if (search.isSetback(trial) || mix.some(({ path }) => trial.refusesOutright(path)))
    return [mix, trial];
  const uncovered = variables.filter(
    (variable) =>
      !mix.includes(variable) &&
      (trial.refusesOutright(variable.path) ||
        trial.refusalsAt(variable.path).length > search.best.refusalsAt(variable.path).length),
  );
  return uncovered.length ? followThrough(search, [...mix, ...uncovered], variables) : [mix, trial];
}
