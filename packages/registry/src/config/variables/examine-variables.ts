import { isPlainObject } from "@muster/internal";
import type { Draft } from "../draft.js";
import type { Attempt, Examine, Verdict } from "../examine.js";
import { optionsOf } from "../options-of.js";
import { isContainer, isWithin, valueAt } from "../paths.js";
import { provenanceOf } from "../provenance.js";
import { withHelp } from "../reword.js";
import { addReview, withSources } from "../sources.js";
import type { Write } from "../write.js";
import { isBroken, reportBroken, withoutReplaced } from "./broken.js";
import { prepareOnce } from "./prepare-once.js";
import { Search, type Ask } from "./reading/search.js";
import { settleReadings } from "./reading/settle-readings.js";
import { Trial } from "./reading/trial.js";
import { isVariable, readAs, type Variable } from "./reading/variable.js";
import { adviceFor } from "./messages/advise.js";
import { maskSecrets } from "./messages/mask.js";
import { reportBothReadings } from "./messages/both-readings.js";
import { VARIABLE_WARNINGS } from "./variable-warnings.js";

/** Makes the check read variables. Every layer that adds a variable calls this. */
export function useVariables(draft: Draft): void {
  const examine: Examine = (name, attempt) => examineVariables(draft, name, attempt);
  // An older release's `envLayer` would put its own here, which takes an unread secret for empty text.
  Object.defineProperty(draft, "examine", { get: () => examine, set() {}, configurable: true });
  addReview(draft, VARIABLE_WARNINGS);
}

/** Checks a plugin's options, and leaves its variables in the draft as the schema received them. */
async function examineVariables(draft: Draft, name: string, attempt: Attempt): Promise<Verdict> {
  const given = await readSecrets(withoutReplaced(draft.writes.get(name) ?? []));
  const writes = readAs(given, (variable) => isBuiltOn(variable, given));
  const writersAt = provenanceOf(writes);
  const isInUse = (write: Write): boolean => writersAt(write.path).includes(write);
  const variables = writes.filter(isVariable).filter(isInUse);
  const broken = writes.filter(isBroken).filter(isInUse);

  // `prepare` must not see options that lack a value.
  const schemaOnly: Attempt = (options) => attempt(options, "schema");
  const search = await findReading(writes, variables, broken.length ? schemaOnly : attempt);
  const { json, verdict } = search.best;
  const settled = readAs(writes, (write) => json.has(write));
  draft.writes.set(name, settled);

  const disputed = given.filter(isVariable).filter(({ isDisputed }) => isDisputed);
  const secrets = given.filter(isVariable).filter(({ isSecret }) => isSecret);
  const failures = reportBothReadings(search, variables, provenanceOf(settled))
    .filter((failure) => !disputed.some(({ path }) => isWithin(failure.path, path)))
    .map((failure) => maskSecrets(failure, secrets))
    .map((failure) => withHelp(failure, adviceFor(failure.path, variables, search)));
  return withSources(draft, name, { ...verdict, failures: reportBroken(failures, broken) });
}

function readSecrets(writes: readonly Write[]): Promise<Write[]> {
  return Promise.all(writes.map(async (one) => (isVariable(one) && one.readSecret?.()) || one));
}

/**
 * Finds which variables a plugin wants as JSON: first with the schema alone, which is cheap, and
 * then with `prepare`. The work is polynomial in their number.
 */
async function findReading(
  writes: readonly Write[],
  inUse: readonly Variable[],
  attempt: Attempt,
): Promise<Search> {
  const variables = inUse.filter((one) => one.json !== undefined && typeof one.value === "string");
  const once = variables.length ? prepareOnce(attempt) : attempt;
  const askUpTo =
    (last: "schema" | "prepare"): Ask =>
    (json) =>
      once(optionsOf(readAs(writes, (write) => json.has(write))), last);

  const none = new Set<Variable>();
  const ask = askUpTo(variables.length ? "schema" : "prepare");
  const search = new Search(variables, new Trial(none, await ask(none)), ask);
  await settleReadings(search);
  if (variables.length && search.best.hasPassed) {
    search.ask = askUpTo("prepare");
    search.best = await search.tryFlipping([]);
    if (search.best.verdict.stage === "prepare") await settleReadings(search);
  }
  return search;
}

/** Whether later layers add to the variable's object or list. As text, all of it would be lost. */
function isBuiltOn(variable: Variable, writes: readonly Write[]): boolean {
  if (!isContainer(variable.json)) return false;
  return writes.slice(writes.indexOf(variable) + 1).some((later) => {
    if (later.value === undefined) return false;
    if (!isWithin(variable.path, later.path)) return isWithin(later.path, variable.path);
    const value = isVariable(later) ? later.json : later.value;
    return isPlainObject(valueAt(value, variable.path.slice(later.path.length)));
  });
}
