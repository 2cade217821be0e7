import type { Draft } from "./draft.js";
import { setsNothing } from "./merge.js";
import { childrenOf } from "./paths.js";
import { warn } from "./warnings.js";
import { originOf } from "./write.js";

const DROPS_OPTIONS = {
  message: "Null drops the options of earlier layers. Write {} to keep them",
};

/**
 * Treats null as absent for each plugin that has no other options and whose schema refuses null.
 * A YAML parser gives null for a section whose keys are all commented out.
 */
export async function dropRefusedNulls(
  { settings, writes }: Draft,
  refusesNull: (plugin: string) => Promise<boolean>,
): Promise<void> {
  for (const [name, setting] of settings) {
    const given = (setting.isOn && setting.options === null && writes.get(name)) || [];
    if (!given.length || given.some(({ value }) => value != null)) continue;
    if (!(await refusesNull(name))) continue;
    // Without the nulls, the last `true` or `false` decides.
    const isOn = given.reduce((was, { turnsOn }) => turnsOn ?? was, true);
    const withoutNulls = given.map((write) => ({ ...write, value: undefined }));
    settings.set(name, { isOn, options: undefined });
    writes.set(name, withoutNulls);
  }
}

/** Warns of each null that drops what earlier layers set for a plugin. */
export function warnOfNulls(draft: Draft, plugin: string): void {
  let hasOptions = false;
  for (const write of draft.writes.get(plugin) ?? []) {
    const { path, value } = write;
    if (value === null && !path.length) {
      if (hasOptions) warn(draft, [plugin], DROPS_OPTIONS, originOf(write, []));
      hasOptions = false;
    } else hasOptions ||= !setsNothing(value) && path.length + childrenOf(value).length > 0;
  }
}
