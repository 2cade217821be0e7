// A host imports this file, so it must not import any of the registry's code.
import { hasBrand } from "@muster/internal";
import type { Result } from "neverthrow";
import type { AnyDefinition, AnyFactory } from "./definition.js";
import type { PluginEntry } from "./entry.js";
import type { Registration } from "./registration.js";
import type { Registry } from "./registry.js";

/** The property of a registry that holds its {@link RegistryInternals}. */
export const INTERNALS = /* @__PURE__ */ Symbol.for("muster.registry.internals");

/** The brand of what `defineEntry` returns. */
export const ENTRY = /* @__PURE__ */ Symbol.for("muster.registry.entry");

/** Any registry. An alias, which a user's declaration files can spell out without importing it. */
export type AnyRegistry = Pick<Registry<unknown>, "~muster" | "name">;

/** A registry as a host uses it. */
export type Fork = Registry<unknown, unknown>;

/** Anything that `defineEntry` returns. */
export type AnyPluginEntry = Pick<PluginEntry<unknown>, "~muster">;

/** What `defineEntry` returns at run time. Other copies of this package read it. */
export interface StoredEntry extends Pick<Registration, StoredKey> {
  /** It may be another copy of the host's, so match registries by name. */
  readonly registry: AnyRegistry;
  readonly definition: AnyDefinition | AnyFactory;
}
type StoredKey = "key" | "aliases" | "description" | "schema" | "source";

/** An entry, and the name of the plugin that has it in `entries`. */
export type OwnedEntry = StoredEntry & { readonly plugin: string };

/** What a host adds to the help of an `UnknownKeyError` for this key. */
export type MissHelp = (key: string) => string | undefined;

/** What a host needs from a registry. Other copies of this package use it, so it may only grow. */
export interface RegistryInternals {
  readonly tag: string;
  readonly ignoreCase: boolean;
  /**
   * A fork that also has the plugins' entries. They do not hide the registry's own entries, but clash
   * with them. Give `owned` in order of plugin name: of several entries with `once`, the first counts.
   */
  readonly forkWith: (owned: readonly OwnedEntry[], missHelp?: MissHelp) => Fork;
  /** The options schema of a key. It imports the module of a lazy key. */
  readonly schemaOf: (key: string, signal?: AbortSignal) => Promise<Result<Schema, Error>>;
}
type Schema = Registration["schema"];

/** Whether `value` is a registry, from any copy of this package that has `defineEntry`. */
export function isRegistry(value: unknown): value is AnyRegistry {
  return Object(value) === value && INTERNALS in (value as object);
}

/** Whether `value` came from `defineEntry`, in any copy of this package. */
export function isPluginEntry(value: unknown): value is StoredEntry {
  return hasBrand(value, ENTRY);
}

/** An `entries` that holds nothing from `defineEntry` is the object's own data, and is ignored. */
export function hasEntries(entries: unknown): boolean {
  return Array.isArray(entries) ? entries.some(isPluginEntry) : isPluginEntry(entries);
}

/** The members of a registry that its public type hides. */
export function internalsOf(registry: AnyRegistry): RegistryInternals {
  return (registry as AnyRegistry & { [INTERNALS]: RegistryInternals })[INTERNALS];
}
