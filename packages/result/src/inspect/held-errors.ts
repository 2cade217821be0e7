import { MAX_DEPTH, MAX_VALUES } from "./budget.js";
import { contentsOf } from "./contents.js";
import type { Failure, Path } from "./failure.js";
import { causeOf, membersOf } from "./members.js";
import { isError, read, readKeys, readLength } from "./read.js";

/** What limits a search for held errors. */
export interface Search {
  /** The objects to pass over. The search adds those that it visits. */
  seen: Set<unknown>;
  /** Counts one more value, and tells whether the search may look at it. */
  takeValue: () => boolean;
  /** Whether to leave out what stands under this key. */
  isHidden?: (holder: unknown, key: string) => boolean;
}

/**
 * The Errors that a value holds besides its cause and its members: in a field of an Error, at any
 * depth of its `data`, or at any depth of a plain object such as `{ type: "Db", error }`.
 */
export function heldErrors(holder: unknown, search: Search): Failure<Error>[] {
  const { seen, takeValue, isHidden } = search;
  const found: Failure<Error>[] = [];

  function visit(parent: unknown, key: string | number, parentPath: Path): void {
    const value = read(parent, key);
    if (typeof value !== "object" || !value || seen.has(value)) return;
    if (isHidden?.(parent, String(key))) return;
    seen.add(value);
    const path = [...parentPath, key];
    if (isError(value)) found.push({ path, error: value });
    else if (path.length < MAX_DEPTH) visitChildren(value, path);
  }

  function visitChildren(given: unknown, path: Path): void {
    const value = contentsOf(given) ?? given;
    if (ArrayBuffer.isView(value)) return;
    const length = readLength(value);
    const keys = length === undefined ? readKeys(value) : [];
    for (let index = 0; index < (length ?? keys.length) && takeValue(); index++) {
      visit(value, keys[index] ?? index, path);
    }
  }

  if (isError(holder)) for (const key of ["data", ...errorFields(holder)]) visit(holder, key, []);
  else if (typeof holder === "object") visitChildren(holder, []);
  return found;
}

/**
 * The keys of an error's own fields that hold an Error, such as Stripe's `detail`. An Error that is
 * also the cause, the data, a member or an earlier field is left out, so that it is reported once.
 */
export function errorFields(error: Error): string[] {
  const keys = readKeys(error).filter((key) => isError(read(error, key)));
  if (keys.length === 0) return keys;
  const known = new Set([error, causeOf(error), read(error, "data")]);
  const members = membersOf(error);
  for (let index = 0; members && index < Math.min(members.length, MAX_VALUES); index++) {
    known.add(members.at(index).error);
  }
  return keys.filter((key) => !known.has(read(error, key)) && known.add(read(error, key)));
}
