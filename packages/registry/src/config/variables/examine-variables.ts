import { isPlainObject } from "@muster/internal";
import type { Draft } from "../draft.js";
import type { Attempt, Examine, Verdict } from "../examine.js";
import { isContainer, isWithin, valueAt } from "../paths.js";
import { optionsOf, provenanceOf } from "../provenance.js";
import { withHelp } from "../reword.js";
import { withSources } from "../sources.js";
import type { Write } from "../write.js";
import { isBroken, reportBroken, withoutReplaced } from "./broken.js";
import { findReading } from "./reading/find-reading.js";
import { isVariable, readAs, type Variable } from "./reading/variable.js";
import { adviceFor } from "./messages/advise.js";
import { maskSecrets } from "./messages/mask.js";
import { reportBothReadings } from "./messages/both-readings.js";
import { warnOfVariable } from "./variable-warnings.js";

/** Makes the check read variables. Every layer that adds a variable calls this. */
export function useVariables(draft: Draft): void {
  const examine: Examine = (name, attempt) => examineVariables(draft, name, attempt);
  // An older release's `envLayer` would put its own here, which takes an unread secret for empty text.
  Object.defineProperty(draft, "examine", { get: () => examine, set() {}, configurable: true });
}

/** Checks a plugin's options, and leaves its variables in the draft as the schema received them. */
async function examineVariables(draft: Draft, name: string, attempt: Attempt): Promise<Verdict> {
  const unread = withoutReplaced(draft.writes.get(name) ?? []);
  const reading = unread.map(async (one) => (isVariable(one) && one.readSecret?.(one)) || one);
  const given = await Promise.all(reading);
  const writes = readAs(given, (variable) => isBuiltOn(variable, given));
  const writersAt = provenanceOf(writes);
  const isInUse = (write: Write): boolean => writersAt(write.path).includes(write);
  const variables = writes.filter(isVariable).filter(isInUse);
  const broken = writes.filter(isBroken).filter(isInUse);

  // `prepare` must not see options that lack a value.
  const schemaOnly: Attempt = (options) => attempt(options, "schema");
  const search = await findReading(writes, variables, broken.length ? schemaOnly : attempt);
  const settled = readAs(writes, (write) => search.best.json.has(write));
  const verdict = { ...search.best.verdict, input: optionsOf(settled) };
  draft.writes.set(name, settled);
  for (const variable of variables) warnOfVariable(draft, name, variable, verdict);

  const disputed = unread.filter(isVariable).filter(({ isDisputed }) => isDisputed);
  const secrets = given.filter(isVariable).filter(({ isSecret }) => isSecret);
  const refusals = reportBothReadings(search, provenanceOf(settled))
    .map((failure) => maskSecrets(failure, secrets))
    .map((failure) => withHelp(failure, adviceFor(failure, search)));
  const failures = reportBroken(refusals, broken).filter(
    (failure) => !disputed.some(({ path }) => isWithin(failure.path, path)),
  );
  return withSources(draft, name, { ...verdict, failures });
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
