import { isPlainObject } from "@muster/internal";
import type { Path } from "@muster/result";
import type { Draft } from "./draft.js";
import { optionsOf } from "./options-of.js";
import { childrenOf } from "./paths.js";
import { provenanceOf } from "./provenance.js";
import { originOf, type Origin } from "./write.js";

/** One value that a layer set and no later layer replaced. */
export interface SettingLeaf extends Origin {
  /** Inside the plugin's options. */
  readonly path: Path;
  readonly value: unknown;
  /** It is from a secret's file, and must not be shown. */
  readonly isSecret: boolean;
}

/**
 * The leaves of a plugin's options as its schema received them. Call it after the check, which
 * reads the secrets and decides which variables are JSON. An empty object or list is a leaf.
 */
export function listSettings(draft: Draft, plugin: string): SettingLeaf[] {
  const writes = draft.writes.get(plugin) ?? [];
  const writersAt = provenanceOf(writes);

  function leavesOf(value: unknown, path: Path, parents: readonly unknown[]): SettingLeaf[] {
    // A live object may contain itself.
    const parts = parents.includes(value) ? [] : childrenOf(value);
    if (parts.length) {
      return parts.flatMap(([key, part]) => leavesOf(part, [...path, key], [...parents, value]));
    }
    const write = writersAt(path).at(-1);
    if (!write || (!path.length && isPlainObject(value))) return [];
    return [{ path, value, ...originOf(write, path), isSecret: !!write.isSecret }];
  }
  return leavesOf(optionsOf(writes), [], []);
}
