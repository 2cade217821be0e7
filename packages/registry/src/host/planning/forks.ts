import type { Failure } from "@muster/result";
import type { DuplicateKeyError } from "../../keys/clash.js";
import { quote, quoteSome } from "../../keys/quote.js";
import { describeEntry, forkWithEntries, isRegistry } from "../../registry/plugin-entry.js";
import type { AnyRegistry } from "../../registry/plugin-entry.js";
import type { Registry } from "../../registry/registry.js";
import { handlesIn, type Plugin } from "../defining/plugin.js";

type Fork = Registry<unknown, unknown>;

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
  const owned = on.flatMap(({ key, entries }) => entries.map((entry) => ({ plugin: key, entry })));
  // A plugin may bring a copy of a registry, which lacks what the program's own files registered. So
  // the registry that a registered plugin needs stands for its name: of several, the one with most keys.
  const registered = neededBy(on.filter(({ origin }) => !origin));
  const originals = byName(registered.sort((a, b) => a.keys().length - b.keys().length));
  const forks = new Map<AnyRegistry, Fork>();

  function missHelp(key: string): string | undefined {
    if (!notOn.length) return undefined;
    const plugin = notOn.includes(key) ? `the plugin ${quote(key)}` : "a plugin";
    return `If ${plugin} has it, turn that on in the config. These are not on: ${quoteSome(notOn)}.`;
  }

  const forkOf: ForkOf = (given) => {
    const original = originals.get(given.name) ?? given;
    let fork = forks.get(original);
    if (!fork) {
      const entries = owned.filter(
        ({ entry }) => describeEntry(entry).registry.name === given.name,
      );
      forks.set(original, (fork = forkWithEntries(original, entries, missHelp)));
    }
    return fork;
  };

  // If nobody needs a registry, the one that defined an entry is checked in its place.
  const all = byName([...owned.map(({ entry }) => describeEntry(entry).registry), ...neededBy(on)]);
  const clashes = [...all.values()].flatMap((registry) => {
    const checked = forkOf(registry).check();
    return checked.isErr() ? checked.error.errors : [];
  });
  const toFailure = (error: DuplicateKeyError) =>
    error.data.plugins ? { path: error.data.plugins.slice(0, 1), error } : [];
  return [forkOf, clashes.flatMap(toFailure)];
}

function neededBy(plugins: readonly Plugin[]): Fork[] {
  // Sound because `AnyRegistry` only hides the members of a registry.
  return [...new Set(plugins.flatMap(({ needs }) => handlesIn(needs, isRegistry) as Fork[]))];
}

/** Of several registries with one name, the last is kept. */
function byName(registries: readonly AnyRegistry[]): Map<string, AnyRegistry> {
  return new Map(registries.map((registry) => [registry.name, registry]));
}
