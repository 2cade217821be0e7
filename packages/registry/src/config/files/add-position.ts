import type { Failure, Path } from "@muster/result";
import type { CheckedPlugin, Review } from "../draft.js";
import { refusedKeysOf } from "../issues.js";
import { originOfKey } from "../sources.js";
import { withFileHelp } from "./file-help.js";

type Position = Failure["at"];

/** Gives each failure the position of its value, of its unknown key, or of a missing key's parent. */
export const addPositions: Review = (plugin, failures) =>
  failures.map((failure) => {
    // A failure with a source of its own is about another file, which `prepare` has read.
    const at = failure.source || failure.at ? undefined : positionOf(failure, plugin);
    return at ? withFileHelp({ ...failure, at }, plugin) : failure;
  });

function positionOf(failure: Failure<Error>, plugin: CheckedPlugin): Position {
  const { path } = failure;
  const writers = plugin.writersAt(path);
  if (!writers.length) return positionOfParent(path, plugin);
  const keys = refusedKeysOf(failure);
  const found = keys.flatMap((key) => originOfKey(plugin.writersAt(key), key).at ?? []);
  // zod lists keys in the order of the merged object, which may differ from the file's.
  if (keys.length) return found.sort((a, b) => a.line - b.line || a.column - b.column)[0];
  // An object that several layers have added to stands in no one place.
  const locate = writers[0]?.locate;
  return writers.every((write) => write.locate === locate) ? locate?.(path, "value") : undefined;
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
