import { expectName } from "@muster/internal";
import { sharedGlobally } from "../keys/global.js";
import { quote } from "../keys/quote.js";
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
  { tag = "type", ignoreCase = false, global = false }: RegistryOptions = {},
): Registry<Product, Context> {
  expectName("name", name);
  expectName("tag", tag);
  const settings = JSON.stringify({ tag, ignoreCase });
  const make = (): { settings: string; registry: unknown } => ({
    settings,
    registry: createRegistry(new Catalog(name, ignoreCase), tag),
  });
  const made = global ? sharedGlobally("registries", name, make) : make();
  if (made.settings !== settings) {
    throw new TypeError(
      `Expected every definition of the global registry ${quote(name)} to agree, ` +
        `got ${made.settings} and ${settings}`,
    );
  }
  // Sound because `Registry` lets in only factories of `Product`, and hands back what they made.
  return made.registry as Registry<Product, Context>;
}
