/** A `cause` getter could make a new error each time. */
const MOST_SEARCHED = 1e6;

/**
 * The first match among an error, its causes and its members. Never throws. Unlike `findError` it
 * does not search an error's data, which would add half a kilobyte to every bundle with a `retry`.
 */
export function findUnder(error: unknown, matches: (error: object) => boolean): unknown {
  const found = new Set([error]);
  let left = MOST_SEARCHED;
  for (const each of found) {
    if (!left--) break;
    try {
      if (matches(each as object)) return each;
      const { cause, errors = [] } = each as Partial<AggregateError>;
      found.add(cause);
      for (const member of errors) found.add(member);
    } catch {
      // It is no object, or cannot be read.
    }
  }
  return undefined;
}
