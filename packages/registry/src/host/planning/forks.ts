import { setOwn } from "@muster/internal";
import type { Failure } from "@muster/result";
import type { DuplicateKeyError } from "../../keys/clash.js";
import { quoteSome } from "../../keys/quote.js";
import { describeEntry, forkWithEntries, type AnyRegistry } from "../../registry/plugin-entry.js";
import type { Registry } from "../../registry/registry.js";
import type { Plugin } from "../defining/plugin.js";

type Fork = Registry<unknown, unknown>;

/** The registries of one start. Each is a fork that also has the entries of the plugins that are on. */
export interface Forks {
  /** The fork for a registry, made on first use. */
  readonly of: (registry: AnyRegistry) => Fork;
  /** Each clash that a plugin's entry is part of, under the first of those plugins. */
  readonly clashes: Failure<DuplicateKeyError>[];
}

/** `on` has the plugins that are on. `notOn` names the available ones, for the help of a missing key. */
export function createForks(on: readonly Plugin[], notOn: readonly string[]): Forks {
  const plugins = on.filter(({ entries, registries }) => entries.length || registries.length);
  const owned = plugins.flatMap(({ key, entries }) =>
    entries.map((entry) => ({ plugin: key, entry, registry: describeEntry(entry).registry })),
  );
  // A plugin may bring a copy of a registry, which lacks what the program's own files registered. So
  // the registry that a registered plugin needs stands for its name: of several, the one with most keys.
  const registered = plugins.filter(({ origin }) => !origin);
  const originals = byName(neededBy(registered).sort((a, b) => a.keys().length - b.keys().length));
  const advice = "If a plugin has it, add that to the config. These are not on";
  const help = notOn.length ? `${advice}: ${quoteSome(notOn)}.` : undefined;
  const forks = new Map<AnyRegistry, Fork>();

  function of(given: AnyRegistry): Fork {
    const original = originals.get(given.name) ?? given;
    const entries = () => owned.filter(({ registry }) => registry.name === given.name);
    const fork = forks.get(original) ?? forkWithEntries(original, entries(), help);
    forks.set(original, fork);
    return fork;
  }

  // If nobody needs a registry, the one that defined an entry is checked in its place.
  const toCheck = byName([...owned.map(({ registry }) => registry), ...neededBy(plugins)]);
  const clashes: Forks["clashes"] = [];
  for (const registry of toCheck.values()) {
    const checked = of(registry).check();
    for (const error of checked.isErr() ? checked.error.errors : []) {
      if (error.data.plugins) clashes.push({ path: error.data.plugins.slice(0, 1), error });
    }
  }
  return { of, clashes };
}

/** A new object with the fork for each registry in a plugin's `needs`. */
export function registriesFor({ registries }: Plugin, forks: Forks): object {
  const needs = {};
  for (const [as, registry] of registries) setOwn(needs, as, forks.of(registry));
  return needs;
}

function neededBy(plugins: readonly Plugin[]): Fork[] {
  // Sound because `AnyRegistry` only hides the members of a registry.
  const all = plugins.flatMap(({ registries }) => registries.map(([, one]) => one as Fork));
  return [...new Set(all)];
}

/** Of several registries with one name, the last is kept. */
function byName(registries: readonly AnyRegistry[]): Map<string, AnyRegistry> {
  return new Map(registries.map((registry) => [registry.name, registry]));
}
