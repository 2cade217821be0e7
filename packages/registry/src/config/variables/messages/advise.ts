import type { Path } from "@muster/result";
import { isIndex, isSamePath, isWithin } from "../../paths.js";
import type { Search } from "../reading/search.js";
import type { Variable } from "../reading/variable.js";

const TOO_MANY =
  "Too many variables below this could be text or JSON for every mix to be tried. " +
  "If that is the cause, give all of it as JSON in one variable.";
const NO_LIST =
  'Digits index only a list from an earlier layer. Give a new list in one variable, as JSON: ["a","b"].';

/** Help for a refusal of a whole object, which does not say what to change in its variables. */
export function adviceFor(
  path: Path,
  variables: readonly Variable[],
  search: Search,
): string | undefined {
  const below = variables.filter(
    (one) => one.path.length > path.length && isWithin(one.path, path),
  );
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
