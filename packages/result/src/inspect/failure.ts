import { hasBrand } from "@muster/internal";
import { KIND, OMITTED_KIND } from "./brands.js";
import { read, readText } from "./read.js";

/** A location in the caller's data, outermost key first. */
export type Path = readonly (string | number)[];

/** One error, with the path where it happened. */
export interface Failure<E = unknown> {
  path: Path;
  error: E;
  /** What produced the failure, such as a strategy's name or a config layer. */
  source?: string;
  /**
   * Where the mistake is written, if it is in a file. `line` and `column` count from 1. Text shows
   * it as `[shop.yaml:4:13]`. `toProblem` never sends it.
   */
  at?: { file: string; line: number; column: number };
}

/** A place in a file. */
export type Position = NonNullable<Failure["at"]>;

/** A copy of a failure's `at`, or `undefined` if it has none or it is malformed. */
export function readPosition(failure: unknown): Position | undefined {
  const at = read(failure, "at");
  const file = readText(at, "file");
  const line = read(at, "line");
  const column = read(at, "column");
  return file && isPositiveInteger(line) && isPositiveInteger(column)
    ? { file, line, column }
    : undefined;
}

/**
 * A copy of `inner` as seen from outside: the paths are joined, and so are the sources, outermost
 * first. `at` is used only if `inner` has no position, since its own is more exact.
 */
export function nest<E>(
  path: Path,
  source: string | undefined,
  inner: Failure<E>,
  at?: Position,
): Failure<E> {
  const failure: Failure<E> = { path: [...path, ...inner.path], error: inner.error };
  const joined = source && inner.source ? `${source} > ${inner.source}` : source || inner.source;
  if (joined) failure.source = joined;
  const position = inner.at ?? at;
  if (position) failure.at = position;
  return failure;
}

/** How many errors this one represents: an `OmittedError`'s count, or else 1. */
export function weightOf(error: unknown): number {
  if (!hasBrand(error, KIND, OMITTED_KIND)) return 1;
  const count = read(read(error, "data"), "count");
  return isPositiveInteger(count) ? count : 1;
}

function isPositiveInteger(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0;
}
