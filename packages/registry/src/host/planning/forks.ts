import type { Failure } from "@muster/result";
import type { DuplicateKeyError } from "../../keys/clash.js";
import { quote, quoteSome } from "../../keys/quote.js";
import { internalsOf, isRegistry } from "../../registry/plugin-entry.js";
import type { AnyRegistry, Fork } from "../../registry/plugin-entry.js";
import { handlesIn, type Plugin } from "../defining/plugin.js";

/** Gives this start's fork of a registry, which also has the entries of the plugins that are on. */
export type ForkOf = (registry: AnyRegistry) => Fork;

/**
 * `on` has the plugins that are on. `notOn` names the available ones, for the help of a missing key.
 * The failures are the clashes that a plugin's entry is part of, each under the first of those plugins.
 */
export function createForks(
  on: readonly Plugin[],
  notOn: readonly string[],
): [ForkOf, Failure<DuplicateKeyError>[]] {
  const owned = on.flatMap(({ key, entries }) =>
    entries.map((entry) => ({ ...entry, plugin: key })),
  );
  // A plugin may bring a copy of a registry, which lacks what the program's own files registered. So
  // the registry that a registered plugin needs stands for its name: of several, the one with most keys.
  const registered = neededBy(on.filter(({ origin }) => !origin));
  const originals = byName(registered.sort((a, b) => a.keys().length - b.keys().length));
  const forks = new Map<AnyRegistry, Fork>();

  function missHelp(key: string): string | undefined {
    if (!notOn.length) return undefined;
    // Scoped names sort first, so `pdf` is preferred to `@acme/pdf`.
    const likely = notOn.findLast((name) => name === key || name.endsWith(`/${key}`));
    const plugin = likely ? `the plugin ${quote(likely)}` : "a plugin";
    return `If ${plugin} has it, turn that on in the config. These are not on: ${quoteSome(notOn)}.`;
  }

  function forkOf(given: AnyRegistry): Fork {
    const original = originals.get(given.name) ?? given;
    const entries = () => owned.filter(({ registry }) => registry.name === given.name);
    const fork = forks.get(original) ?? internalsOf(original).forkWith(entries(), missHelp);
    forks.set(original, fork);
    return fork;
  }

  // If nobody needs a registry, the one that defined an entry is checked in its place.
  const all = byName([...owned.map(({ registry }) => registry), ...neededBy(on)]);
  const clashes: Failure<DuplicateKeyError>[] = [];
  for (const registry of all.values()) {
    const checked = forkOf(registry).check();
    for (const error of checked.isErr() ? checked.error.errors : []) {
      if (error.data.plugins) clashes.push({ path: error.data.plugins.slice(0, 1), error });
    }
  }
  return [forkOf, clashes];
}

function neededBy(plugins: readonly Plugin[]): Fork[] {
  // Sound because `AnyRegistry` only hides the members of a registry.
  return [...new Set(plugins.flatMap(({ needs }) => handlesIn(needs, isRegistry) as Fork[]))];
}

/** Of several registries with one name, the last is kept. */
function byName(registries: readonly AnyRegistry[]): Map<string, AnyRegistry> {
  return new Map(registries.map((registry) => [registry.name, registry]));
}
