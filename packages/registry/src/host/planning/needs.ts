import { sortBy } from "@muster/internal";
import { isPoint } from "../defining/extension-point.js";
import type { Named, Plugin } from "../defining/plugin.js";

/** The plugins that this one needs, once each and sorted, with whether each is required. */
export function neededPlugins({ needs }: Plugin): [name: string, isRequired: boolean][] {
  // Most plugins have one need or none. A Map for each would be most of the cost of linking.
  if (needs.length < 2) {
    const need = needs[0]?.[1];
    return !need || isPoint(need) ? [] : [[need.name, !need.optional]];
  }
  const required = new Map<string, boolean>();
  for (const [, need] of needs) {
    if (!isPoint(need)) required.set(need.name, !need.optional || !!required.get(need.name));
  }
  return sortBy(required, ([name]) => name);
}

/** The names of the points among a plugin's `needs` or `extends`, once each and sorted. */
export function pointsIn(handles: Named<unknown>): string[] {
  const names: string[] = [];
  for (const [, handle] of handles) if (isPoint(handle)) names.push(handle.name);
  return names.length > 1 ? [...new Set(names)].sort() : names;
}
