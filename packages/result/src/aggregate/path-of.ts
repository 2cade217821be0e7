import { expectFunction, expectObject, ignoreRejection, misuse } from "@muster/internal";
import { UnexpectedError } from "../errors/built-in.js";
import type { Failure, Path } from "../inspect/failure.js";
import type { Mapper } from "./input.js";

/** The options of `collect` and `partition`, which their async forms take too. */
export interface CollectOptions<Item = unknown, Key = string | number> {
  /**
   * Where to report an item's failure, in place of its key; `() => []` adds nothing to the path.
   * Called for failed items only. If it throws, or gives anything but an array of strings and
   * numbers, the key stays and an `UnexpectedError` follows the failure. With it, the async forms
   * keep every item in memory until the end.
   */
  pathOf?: ((item: Item, key: Key) => Path) | undefined;
}

/** Checks the arguments that follow the input: `(fn?, options?)`, or `(options)` alone. */
export function readArguments(
  second: unknown,
  third: unknown,
  isSecondAnObject: boolean,
): CollectOptions & { fn: Mapper | undefined; options: object } {
  const [fn, options] =
    isSecondAnObject && third === undefined ? [undefined, second] : [second, third ?? {}];
  if (fn !== undefined) expectFunction("fn", fn);
  expectObject("options", options);
  const { pathOf } = options as CollectOptions;
  if (pathOf !== undefined) expectFunction("pathOf", pathOf);
  return { fn: fn as Mapper | undefined, pathOf, options };
}

/** Replaces the path of the last failure, which belongs to `item`, with the one from `pathOf`. */
export function applyPathOf(
  failures: Failure[],
  pathOf: NonNullable<CollectOptions["pathOf"]>,
  item: unknown,
  key: string | number,
): void {
  try {
    const path = checkPath(pathOf(item, key));
    (failures.at(-1) as Failure).path = path;
  } catch (cause) {
    const help = "pathOf failed for this item, which is therefore reported at its key.";
    failures.push({ path: [key], error: new UnexpectedError({ cause, help }) });
  }
}

function checkPath(given: unknown): Path {
  ignoreRejection(given);
  if (!Array.isArray(given)) throw misuse("the result of pathOf", "an array of keys", given);
  return Array.from(given, (key: unknown) => {
    if (typeof key === "string" || typeof key === "number") return key;
    throw misuse("each key from pathOf", "a string or a number", key);
  });
}
