import { isPlainObject } from "@muster/internal";
import type { Draft } from "./draft.js";
import { warn } from "./warnings.js";
import { toOrigin } from "./write.js";

/**
 * Treats null as absent for each plugin that has no other options and whose schema refuses null.
 * A YAML parser gives null for a section whose keys are all commented out.
 */
export async function dropRefusedNulls(
  { settings, writes }: Draft,
  refusesNull: (plugin: string) => Promise<boolean>,
): Promise<void> {
  const named = [...settings].filter(([, { isOn, options }]) => isOn && options === null);
  await Promise.all(
    named.map(async ([name]) => {
      const given = writes.get(name) ?? [];
      if (given.some(({ value }) => value != null) || !(await refusesNull(name))) return;
      // The plugin is off again if nothing but null has turned it on.
      let isOn = true;
      for (const { value, wasOff, isEmpty } of given) {
        if (!isEmpty) isOn = value !== null || (isOn && !wasOff);
      }
      settings.set(name, { isOn, options: undefined });
      writes.set(
        name,
        given.map((write) => ({ ...write, value: undefined })),
      );
    }),
  );
}

/** Warns of each null that drops what earlier layers set for a plugin. */
export function warnOfNulls(draft: Draft, plugin: string): void {
  let hasOptions = false;
  for (const { path, value, source, locate } of draft.writes.get(plugin) ?? []) {
    if (value === null && !path.length) {
      const message = "Null drops the options that earlier layers gave this plugin";
      const help = "To keep them, write true or {}.";
      const origin = toOrigin(source, locate?.([], "value"));
      if (hasOptions) warn(draft, [plugin], { message, help }, origin);
      hasOptions = false;
    } else hasOptions ||= value !== undefined && (path.length > 0 || !isEmptyObject(value));
  }
}

function isEmptyObject(value: unknown): boolean {
  return isPlainObject(value) && Object.values(value).every((part) => part === undefined);
}
