import type { Failure, Path } from "@muster/result";
import { isIndex, isSamePath, isWithin } from "../../paths.js";
import { withHelp } from "../../reword.js";
import type { Search } from "../reading/search.js";
import type { Variable } from "../reading/variable.js";

const TOO_MANY =
  "Too many variables below this could be text or JSON for every mix to be tried. " +
  "If that is the cause, give all of it as JSON in one variable.";
const NO_LIST =
  'Digits index only a list from an earlier layer. Give a new list in one variable, as JSON: ["a","b"].';

/** Adds help to a refusal of a whole object, which does not say what to change in its variables. */
export function advise(
  failure: Failure<Error>,
  variables: readonly Variable[],
  search: Search,
): Failure<Error> {
  const { path } = failure;
  const below = variables.filter(
    (variable) => variable.path.length > path.length && isWithin(variable.path, path),
  );
  return withHelp(failure, helpFor(path, below, search));
}

function helpFor(path: Path, below: readonly Variable[], search: Search): string | undefined {
  // An index into a list is a number. Digits that found no list stayed text.
  const keys = below.map((variable) => variable.path[path.length]);
  if (keys.some((key) => typeof key === "string" && isIndex(key))) return NO_LIST;
  if (search.givenUp.some((place) => isSamePath(place, path))) return TOO_MANY;
  const refused = below.filter((variable) =>
    search.best.refusalsAt(variable.path).some((union) => isSamePath(union.path, path)),
  );
  if (!refused.length) return undefined;
  return `A branch of the union refuses ${refused.map(({ name }) => name).join(", ")}.`;
}
