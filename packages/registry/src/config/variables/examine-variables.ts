import { isPlainObject } from "@muster/internal";
import type { Write } from "../draft.js";
import type { Attempt, Verdict } from "../examine.js";
import { optionsOf } from "../options-of.js";
import { childOf, isContainer, isWithin } from "../paths.js";
import { provenanceOf } from "../provenance.js";
import { withSources } from "../sources.js";
import { Search, type Ask } from "./reading/search.js";
import { settleReadings } from "./reading/settle-readings.js";
import { advise } from "./telling/advise.js";
import { tellBoth } from "./telling/tell-both.js";
import { Trial } from "./reading/trial.js";
import { isVariable, readAs, type Variable } from "./reading/variable.js";

/**
 * Finds which of a plugin's variables it wants as JSON: first with the schema alone, which is
 * cheap, and then with `prepare`. The work is polynomial in their number.
 */
export async function examineVariables(
  given: readonly Write[],
  attempt: Attempt,
): Promise<Verdict> {
  const writes = readAs(given, (variable) => isBuiltOn(variable, given));
  const writersAt = provenanceOf(writes);
  const inEffect = writes
    .filter(isVariable)
    .filter((write) => writersAt(write.path).includes(write));
  const variables = inEffect.filter(
    ({ json, value }) => json !== undefined && typeof value === "string",
  );
  const read = (json: ReadonlySet<Variable>): Write[] => readAs(writes, (write) => json.has(write));
  const askUpTo =
    (last: "schema" | "prepare"): Ask =>
    (json) =>
      attempt(optionsOf(read(json)), last);

  const none = new Set<Variable>();
  const ask = askUpTo(variables.length ? "schema" : "prepare");
  const search = new Search(variables, new Trial(none, await ask(none)), ask);
  await settleReadings(search);
  if (variables.length && search.best.hasPassed) {
    search.ask = askUpTo("prepare");
    search.best = await search.tryFlipping([]);
    if (search.best.verdict.stage === "prepare") await settleReadings(search);
  }

  const { json, verdict } = search.best;
  const disputed = given.filter(isVariable).filter(({ isDisputed }) => isDisputed);
  const failures = tellBoth(search, inEffect, provenanceOf(read(json)))
    .filter((failure) => !disputed.some(({ path }) => isWithin(failure.path, path)))
    .map((failure) => advise(failure, inEffect, search));
  return withSources({ ...verdict, failures }, read(json));
}

/** Whether later layers add to the variable's object or list. As text, all of it would be lost. */
function isBuiltOn(variable: Variable, writes: readonly Write[]): boolean {
  if (!isContainer(variable.json)) return false;
  return writes.slice(writes.indexOf(variable) + 1).some((later) => {
    if (later.value === undefined) return false;
    if (!isWithin(variable.path, later.path)) return isWithin(later.path, variable.path);
    const value = isVariable(later) ? later.json : later.value;
    return isPlainObject(variable.path.slice(later.path.length).reduce(childOf, value));
  });
}
