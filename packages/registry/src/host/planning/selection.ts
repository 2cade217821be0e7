import { misuse } from "@muster/internal";
import { quote } from "../../keys/quote.js";
import { describeEntry } from "../../registry/plugin-entry.js";
import { expectRef, type AnyRef } from "../defining/plugin-ref.js";
import type { Plugin } from "../defining/plugin.js";
import { toStandInPlugin } from "../defining/stand-in.js";
import { createStep, junctionsByName, link, reach, type Step } from "./graph.js";
import { linkSteps } from "./link.js";

/** What `only` and `replace` ask of one check or start. */
export interface Selection {
  readonly only: readonly AnyRef[] | undefined;
  readonly standIns: ReadonlyMap<string, Plugin>;
}

/** Throws a TypeError if the two options are not what they should be. */
export function toSelection(only: unknown, replace: unknown = []): Selection {
  const standIns = new Map<string, Plugin>();
  listOf("replace", replace).forEach((given, index) => {
    const plugin = toStandInPlugin(`replace[${index}]`, given);
    if (standIns.has(plugin.key)) {
      throw new TypeError(
        `Expected replace to have one stand-in for ${quote(plugin.key)}, got more`,
      );
    }
    standIns.set(plugin.key, plugin);
  });
  if (only === undefined) return { only, standIns };
  const refs = listOf("only", only).map((ref, index) => {
    expectRef(`only[${index}]`, ref);
    return ref;
  });
  return { only: refs, standIns };
}

/** The names of the plugins in `only` and of all that they need, optionally or through points and registries too. */
export function select(steps: ReadonlyMap<string, Step>, only: readonly AnyRef[]): Set<string> {
  // This links copies, so that no real step is linked to a plugin that stays off. The copies are not
  // `last`, because a `last` plugin waits for the others but does not need them.
  const copies = new Map<string, Step>();
  for (const [name, { plugin }] of steps) {
    copies.set(name, createStep({ ...plugin, last: false }, undefined));
  }
  linkSteps(copies, () => undefined);
  linkThroughRegistries(copies.values());
  const roots = only.flatMap(({ name }) => copies.get(name) ?? []);
  return new Set([...reach(roots, "needs")].flatMap(({ plugin }) => plugin?.key ?? []));
}

/** Makes each plugin that needs a registry need the plugins that have entries for it. */
function linkThroughRegistries(steps: Iterable<Step>): void {
  const junctionOf = junctionsByName();
  for (const step of steps) {
    const { registries, entries } = step.plugin;
    for (const [, { name }] of registries) link(step, junctionOf(name), false);
    for (const entry of entries) link(junctionOf(describeEntry(entry).registry.name), step, false);
  }
}

function listOf(what: string, list: unknown): unknown[] {
  if (!Array.isArray(list)) throw misuse(what, "an array", list);
  // Spread, so that a hole is checked too.
  return [...(list as unknown[])];
}
