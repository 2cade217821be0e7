import { quote } from "../../keys/quote.js";
import { isRegistry } from "../../registry/plugin-entry.js";
import { isPoint } from "../defining/extension-point.js";
import { toRef, type AnyRef } from "../defining/plugin-ref.js";
import { mapList, type Plugin } from "../defining/plugin.js";
import { toStandInPlugin } from "../defining/stand-in.js";

/** What `only` and `replace` ask of one check or start. */
export interface Selection {
  readonly only: readonly AnyRef[] | undefined;
  readonly standIns: ReadonlyMap<string, Plugin>;
}

/** Throws a TypeError if the two options are not what they should be. */
export function toSelection(only: unknown, replace: unknown = []): Selection {
  const standIns = new Map<string, Plugin>();
  for (const plugin of mapList("replace", replace, toStandInPlugin)) {
    const { key } = plugin;
    if (!standIns.has(key)) standIns.set(key, plugin);
    else throw new TypeError(`Expected replace to have one stand-in for ${quote(key)}, got more`);
  }
  return { only: only === undefined ? only : mapList("only", only, toRef), standIns };
}

/** The plugins that those in `only` do not need: not optionally, nor through a point or a registry. */
export function leftOut(plugins: readonly Plugin[], only: readonly AnyRef[]): Plugin[] {
  const providers = new Map<string, Plugin[]>();
  for (const plugin of plugins) {
    const points = plugin.extends.map(([, point]) => idOf(point));
    const registries = plugin.entries.map(({ registry }) => idOf(registry));
    for (const id of [`plugin ${plugin.key}`, ...points, ...registries]) {
      if (!providers.get(id)?.push(plugin)) providers.set(id, [plugin]);
    }
  }
  // The set grows as it is read.
  const needed = new Set(only.map(idOf));
  for (const id of needed) {
    for (const { key, needs } of providers.get(id) ?? []) {
      needed.add(`plugin ${key}`);
      for (const [, need] of needs) needed.add(idOf(need));
    }
  }
  return plugins.filter(({ key }) => !needed.has(`plugin ${key}`));
}

/** A plugin, a point and a registry may have the same name, so the kind is part of the id. */
function idOf(need: { readonly name: string }): string {
  const { name } = need;
  return `${isPoint(need) ? "point" : isRegistry(need) ? "registry" : "plugin"} ${name}`;
}
