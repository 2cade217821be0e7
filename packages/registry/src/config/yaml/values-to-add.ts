import { isPlainObject } from "@muster/internal";
import type { Draft } from "../draft.js";
import type { Parsed } from "../files/parsed.js";
import type { Offsets } from "../files/positions.js";
import { childOf } from "../paths.js";
import { earlierOptions } from "../variables/reading/variable.js";

/** A YAML file's values, without its `x-` sections and its keys that set nothing. */
export function valuesToAdd(file: Parsed, draft: Draft): Parsed["values"] {
  const { claims, standIns, available } = draft.plugins;
  const isPlugin = (name: string) => [claims, standIns, available].some((all) => all?.has(name));
  const sections = Object.entries(file.values)
    .filter(([name, value]) => value !== undefined && (!name.startsWith("x-") || isPlugin(name)))
    .map(([name, value]): [string, unknown] => {
      const offsets = file.offsets?.children?.get(name);
      if (offsets?.value === undefined) return [name, draft.settings.get(name)?.isOn ?? true];
      return [name, withoutEmptyKeys(value, offsets, earlierOptions(draft, name))];
    });
  return Object.fromEntries(sections);
}

/** A key with no value is often a section whose keys are commented out. Null would wipe the object. */
function withoutEmptyKeys(value: unknown, offsets: Offsets | undefined, earlier: unknown): unknown {
  if (!isPlainObject(earlier)) return value;
  if (offsets?.value === undefined) return undefined;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [
      key,
      withoutEmptyKeys(child, offsets.children?.get(key), childOf(earlier, key)),
    ]),
  );
}
