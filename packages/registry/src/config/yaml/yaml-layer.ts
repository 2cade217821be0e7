import { expectKnownKeys } from "@muster/internal";
import type { ConfigLayer } from "../config.js";
import { configFile, type FileLayerOptions } from "../files/config-file.js";
import { parseYaml } from "./parse-yaml.js";
import { valuesToAdd } from "./values-to-add.js";

/** The options of `yamlLayer`. */
export type YamlLayerOptions = Omit<FileLayerOptions, "parse">;

/**
 * A layer from a YAML file. It is read as by `fileLayer`, and each failure's `at` has the line and
 * column of the value, of an unknown key, or of a missing key's parent.
 *
 * - Merge keys (`<<`) merge. Through an alias, `at` is the anchored text.
 * - A top-level key that starts with `x-` is ignored, unless a plugin has that name.
 * - A key with no value at all sets nothing if it is a plugin, or if earlier layers hold an object
 *   there. `pdf:` names a plugin, but does not turn on one that is off. Anywhere else it is null.
 * - These are refused, with the cause and the line: an unknown tag or alias, a repeated key, a key
 *   that is not text, a second document, and aliases that repeat over 1,000,000 values in all.
 *
 * No message quotes the file, and nothing is printed.
 *
 * @example
 * await host.check({ config: yamlLayer("shop.yaml", { env: process.env }), strict: true });
 * // db.poolSize: [shop.yaml:4:13] Invalid input: expected number, received string
 */
export function yamlLayer(path: string | URL, options: YamlLayerOptions = {}): ConfigLayer {
  expectKnownKeys("yamlLayer", options, ["optional", "env"]);
  return configFile(path, options, parseYaml, valuesToAdd);
}
