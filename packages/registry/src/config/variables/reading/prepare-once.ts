import type { Attempt, Verdict } from "../../examine.js";
import { childOf, childrenOf, isContainer } from "../../paths.js";

/** Deeper data, which may contain itself, counts as different. */
const MOST_DEPTH = 32;

/**
 * Runs `prepare` once for checked options that are equal plain data. A schema that coerces gives the
 * same options whether a variable is read as text or as JSON, and `prepare` may be slow.
 */
export function prepareOnce(attempt: Attempt): Attempt {
  const known: { options: unknown; verdict: Verdict }[] = [];
  return async (input, last) => {
    const checked = await attempt(input, "schema");
    if (last === "schema" || checked.stage === "unanswered" || checked.failures.length)
      return checked;
    const earlier = known.find(({ options }) => isEqual(options, checked.options, MOST_DEPTH));
    if (earlier) return earlier.verdict;
    const verdict = await attempt(input, "prepare");
    known.push({ options: checked.options, verdict });
    return verdict;
  };
}

function isEqual(a: unknown, b: unknown, depth: number): boolean {
  if (Object.is(a, b)) return true;
  const isSameKind = isContainer(a) && isContainer(b) && Array.isArray(a) === Array.isArray(b);
  if (!depth || !isSameKind) return false;
  const children = childrenOf(a);
  return (
    children.length === childrenOf(b).length &&
    children.every(([key, child]) => key in b && isEqual(child, childOf(b, key), depth - 1))
  );
}
