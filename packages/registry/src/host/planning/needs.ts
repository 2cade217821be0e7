import { sortBy } from "@muster/internal";
import { isPoint } from "../defining/extension-point.js";
import { isRef } from "../defining/plugin-ref.js";
import { handlesIn, type Named, type Plugin } from "../defining/plugin.js";

/** The plugins that this one needs, once each and sorted, with whether each is required. */
export function neededPlugins({ needs }: Plugin): [name: string, isRequired: boolean][] {
  const required = new Map<string, boolean>();
  for (const { name, optional } of handlesIn(needs, isRef)) {
    required.set(name, !optional || !!required.get(name));
  }
  return sortBy(required, ([name]) => name);
}

/** The names of the points among a plugin's `needs` or `extends`, once each and sorted. */
export function pointsIn(handles: Named<unknown>): string[] {
  return [...new Set(handlesIn(handles, isPoint).map(({ name }) => name))].sort();
}
