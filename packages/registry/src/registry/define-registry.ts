import { expectName } from "@muster/internal";
import { defineGlobally } from "../keys/global.js";
import { quote } from "../keys/quote.js";
import { captureSource } from "../keys/source.js";
import { Catalog } from "./catalog.js";
import { createRegistry } from "./create-registry.js";
import type { Registry } from "./registry.js";

export interface RegistryOptions {
  /** The property of a config that holds the key, for `fromConfig`. Default `"type"`. */
  tag?: string | undefined;
  /** Whether `CSV` and `csv` are one key. Default false. */
  ignoreCase?: boolean | undefined;
  /** One registry of this name for the whole process, however many copies define it. Default false. */
  global?: boolean | undefined;
  /**
   * For development only: a key that is registered again from the same file replaces the earlier
   * entry, as when a dev server runs an edited file again. Default false.
   */
  reload?: boolean | undefined;
}

/** What the definitions of a global registry share. */
interface Made {
  readonly settings: string;
  readonly registry: unknown;
  /** Absent if a release without `reload` made it. */
  readonly allowReload?: () => void;
}

/**
 * Makes an empty registry, which implementations fill from their own files.
 *
 * ```ts
 * export const formats = defineRegistry<Format>("formats");
 * formats.register("json", () => new Json());
 * formats.create("jsno"); // Err: "jsno" is not registered in "formats". Did you mean "json"?
 * ```
 *
 * For single, long-lived parts that start and stop in order, see `defineHost`.
 */
export function defineRegistry<Product, Context = void>(
  name: string,
  { tag = "type", ignoreCase = false, global = false, reload = false }: RegistryOptions = {},
): Registry<Product, Context> {
  expectName("name", name);
  expectName("tag", tag);
  const settings = JSON.stringify({ tag, ignoreCase });
  const make = (): Made => {
    const catalog = new Catalog(name, ignoreCase, captureSource(defineRegistry));
    const registry = createRegistry(catalog, tag);
    return { settings, registry, allowReload: () => catalog.allowReload() };
  };
  const made = global ? defineGlobally("registries", name, make) : make();
  if (made.settings !== settings) {
    throw new TypeError(
      `Expected every definition of the global registry ${quote(name)} to agree, ` +
        `got ${made.settings} and ${settings}`,
    );
  }
  if (reload) made.allowReload?.();
  // Sound because `Registry` lets in only factories of `Product`, and hands back what they made.
  return made.registry as Registry<Product, Context>;
}
