import { setOwn } from "@muster/internal";
import type { Failure } from "@muster/result";
import type { DuplicateKeyError } from "../../keys/clash.js";
import { quoteSome } from "../../keys/quote.js";
import {
  describeEntry,
  forkWithEntries,
  type AnyRegistry,
  type OwnedEntry,
} from "../../registry/plugin-entry.js";
import type { Registry } from "../../registry/registry.js";
import type { Plugin } from "../defining/plugin.js";

type Fork = Registry<unknown, unknown>;

/** The registries of one start. Each is a fork that also has the entries of the plugins that are on. */
export class Forks {
  /** The plugins' entries, by the name of their registry. */
  readonly #entries = new Map<string, OwnedEntry[]>();
  /** By name, the registry that the host's own plugins need. It stands for all copies with that name. */
  readonly #originals = new Map<string, AnyRegistry>();
  readonly #forks = new Map<AnyRegistry, Fork>();
  readonly #plugins: readonly Plugin[];
  readonly #missHelp: string | undefined;

  /** `plugins` are on, and in order of name. `notOn` names the others that could have a missing key. */
  constructor(plugins: readonly Plugin[], notOn: readonly string[]) {
    this.#plugins = plugins;
    this.#missHelp = notOn.length
      ? `It may come from a plugin that is not on: ${quoteSome(notOn)}. Add that plugin to the config.`
      : undefined;
    for (const { key: plugin, entries, registries, origin } of plugins) {
      for (const entry of entries) {
        const { name } = describeEntry(entry).registry;
        if (!this.#entries.get(name)?.push({ plugin, entry }))
          this.#entries.set(name, [{ plugin, entry }]);
      }
      if (!origin) for (const [, registry] of registries) this.#noteOriginal(registry);
    }
  }

  /** The fork for a registry, made on first use. */
  of(given: AnyRegistry): Fork {
    const registry = this.#originals.get(given.name) ?? given;
    const fork =
      this.#forks.get(registry) ??
      forkWithEntries(registry, this.#entries.get(given.name) ?? [], this.#missHelp);
    this.#forks.set(registry, fork);
    return fork;
  }

  /** A new object with the fork for each registry in a plugin's `needs`. */
  neededBy({ registries }: Plugin): object {
    const needs = {};
    for (const [as, registry] of registries) setOwn(needs, as, this.of(registry));
    return needs;
  }

  /** Each clash that a plugin's entry is part of, under the first of those plugins. */
  findClashes(): Failure<DuplicateKeyError>[] {
    // If nobody needs a registry, the one that defined an entry is checked in its place.
    const defining = this.#plugins.flatMap(({ entries }) => entries.map(describeEntry));
    const byName = new Map(defining.map(({ registry }) => [registry.name, registry]));
    for (const { registries } of this.#plugins) {
      for (const [, needed] of registries)
        if (byName.has(needed.name)) byName.set(needed.name, needed);
    }
    return [...byName.values()].flatMap((registry) => {
      const checked = this.of(registry).check();
      return (checked.isOk() ? [] : checked.error.errors).flatMap((error) =>
        error.data.plugins ? { path: error.data.plugins.slice(0, 1), error } : [],
      );
    });
  }

  /** Of two copies, the one with more keys is the one that the program's own files registered with. */
  #noteOriginal(registry: AnyRegistry): void {
    const known = this.#originals.get(registry.name);
    if (known === registry) return;
    const count = (copy: AnyRegistry): number => (copy as Fork).keys().length;
    if (!known || count(registry) > count(known)) this.#originals.set(registry.name, registry);
  }
}
