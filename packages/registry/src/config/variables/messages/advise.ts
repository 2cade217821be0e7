import type { Failure, Path } from "@muster/result";
import { refusedKeysOf } from "../../issues.js";
import { isIndex, isSamePath, isWithin } from "../../paths.js";
import type { Search } from "../reading/search.js";

const TOO_MANY =
  "Too many variables below this could be text or JSON for every mix to be tried. " +
  "If that is the cause, give all of it as JSON in one variable.";
const NO_LIST =
  'Digits index only a list from an earlier layer. Give a new list in one variable, as JSON: ["a","b"].';
export const NOT_READ =
  "A _FILE variable is read only with readFile, and where the plugin's own schema or an earlier layer " +
  'has the key without "File". Give that key any value in an earlier layer.';

/** Help for a refusal of a key or of a whole object, which does not say what to change in its variables. */
export function adviceFor(failure: Failure<Error>, search: Search): string | undefined {
  const { path } = failure;
  const isFileAt = (key: Path): boolean =>
    search.inUse.some((one) => /__\w+_FILE$/.test(one.name) && isSamePath(one.path, key));
  if (refusedKeysOf(failure).some(isFileAt)) return NOT_READ;
  const below = search.inUse.filter(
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
