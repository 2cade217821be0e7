import { ValidationError, type Failure, type Path } from "@muster/result";
import type { CheckedPlugin, Review } from "../draft.js";
import { originOfKey, unoptionKeysOf } from "../sources.js";

type Position = Failure["at"];

/** Gives a failure the position of its value, of its unknown key, or of a missing key's parent. */
export const POSITIONS: Review = {
  explain(failure, plugin) {
    // A failure with a source of its own is about another file, which `prepare` has read.
    const at = failure.source || failure.at ? undefined : positionOf(failure, plugin);
    return at ? { ...failure, at } : failure;
  },
};

function positionOf({ path, error }: Failure<Error>, plugin: CheckedPlugin): Position {
  const unknownKeys = unoptionKeysOf(error);
  if (unknownKeys.length) return firstOfKeys(path, unknownKeys, plugin);

  const writers = plugin.writersAt(path);
  if (!writers.length) return positionOfParent(path, plugin);
  if (refusesKey(error)) return originOfKey(writers, path).at;
  // An object that several layers have added to stands in no one place.
  const locate = writers[0]?.locate;
  return writers.every((write) => write.locate === locate) ? locate?.(path, "value") : undefined;
}

/** zod lists keys in the order of the merged object, which may differ from the file's. */
function firstOfKeys(path: Path, keys: readonly string[], { writersAt }: CheckedPlugin): Position {
  const paths = keys.map((key) => [...path, key]);
  const found = paths.flatMap((key) => originOfKey(writersAt(key), key).at ?? []);
  return found.sort((a, b) => a.line - b.line || a.column - b.column)[0];
}

/** The key of the nearest object that was given, in the last file that has it. */
function positionOfParent(path: Path, plugin: CheckedPlugin): Position {
  const { writes, writersAt } = plugin;
  const parent = path.slice(0, -1);
  const writers = parent.length ? writersAt(parent) : writes;
  if (parent.length && !writers.length) return positionOfParent(parent, plugin);
  // Objects merge, so every file that has the object counts. A list is replaced.
  const isInList = parent.some((key) => typeof key === "number");
  const positions = (isInList ? writers : writes).map(({ locate }) => locate?.(parent, "key"));
  return positions.filter(Boolean).at(-1);
}

/** Whether the key itself is wrong: for zod, for arktype, for valibot, or for a plugin without a schema. */
function refusesKey(error: Error): boolean {
  if (!ValidationError.is(error)) return false;
  if (!error.issue) return error.message.includes(' takes no options, got "');
  const { code, path } = error.issue as { code?: unknown; path?: { origin?: unknown }[] };
  return code === "invalid_key" || code === "undeclared" || path?.at(-1)?.origin === "key";
}
