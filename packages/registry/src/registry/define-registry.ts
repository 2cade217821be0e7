import { expectName } from "@muster/internal";
import { defineGlobally } from "../keys/global.js";
import { quote } from "../keys/quote.js";
import { captureSource } from "../keys/source.js";
import { Catalog } from "./catalog.js";
import { createRegistry } from "./create-registry.js";
import type { Registry } from "./registry.js";
import { publish } from "./same-name.js";

/** The options of {@link defineRegistry}. */
export interface RegistryOptions {
  /** The property of a config that holds the key, for `fromConfig`. Default `"type"`. */
  tag?: string | undefined;
  /** Whether `CSV` and `csv` are one key. Default false. */
  ignoreCase?: boolean | undefined;
  /**
   * One registry of this name for the whole process, however many copies of a module define it. They
   * must agree on `tag` and `ignoreCase`. Give built-in entries `once: true`. Default false.
   */
  global?: boolean | undefined;
  /**
   * For development only: a key that is registered again from the same file replaces the earlier
   * entry, as when a dev server runs an edited file again. Default false.
   *
   * The file is the one that calls `register`, so a helper of yours, or a bundle, counts as one file.
   * A key that the edited file does not register stays until the registry is defined again. Forks
   * inherit this option, and a global registry has it as soon as one definition gives it.
   */
  reload?: boolean | undefined;
}

/** What the definitions of a global registry share. */
interface SharedRegistry {
  readonly settings: string;
  readonly registry: unknown;
  /** Absent if a release without `reload` made it. */
  readonly allowReload?: () => void;
}

/**
 * Makes an empty registry, which implementations fill from their own files.
 *
 * `Context` is what every caller must pass to the factories, such as the current user.
 * For single, long-lived parts that start and stop in order, see `defineHost`.
 *
 * @example
 * export const formats = defineRegistry<Format>("formats");
 * formats.register("json", () => new Json());
 * formats.create("jsno"); // Err: "jsno" is not registered in "formats". Did you mean "json"?
 */
export function defineRegistry<Product, Context = void>(
  name: string,
  { tag = "type", ignoreCase = false, global = false, reload = false }: RegistryOptions = {},
): Registry<Product, Context> {
  expectName("name", name);
  expectName("tag", tag);
  const settings = JSON.stringify({ tag, ignoreCase });
  const make = (): SharedRegistry => {
    const published = publish(name, captureSource(defineRegistry), (key) => catalog.has(key));
    const catalog: Catalog = new Catalog({ name, tag, ignoreCase, reload, published });
    const allowReload = (): unknown => (catalog.settings.reload = true);
    return { settings, registry: createRegistry(catalog), allowReload };
  };
  const shared = global ? defineGlobally("registries", name, make) : make();
  if (shared.settings !== settings) {
    throw new TypeError(
      `Expected every definition of the global registry ${quote(name)} to agree, ` +
        `got ${shared.settings} and ${settings}`,
    );
  }
  if (reload) shared.allowReload?.();
  // Sound because `Registry` accepts only factories of `Product`, and returns what they made.
  return shared.registry as Registry<Product, Context>;
}
