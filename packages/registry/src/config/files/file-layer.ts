import { expectFunction, expectKnownKeys } from "@muster/internal";
import type { ConfigLayer } from "../config.js";
import { configFile, type FileLayerOptions } from "./config-file.js";
import { parseText } from "./parse-text.js";

/**
 * A layer from a JSON file, or from another format with `parse`. For YAML, see `yamlLayer` in
 * `@muster/registry/yaml`. Each `check` or `start` reads the file again, within its `timeoutMs`.
 *
 * `path` is a `file:` URL, or a path from the working directory. It is the `source` of each failure,
 * and `at` has the line and column. The file may be UTF-8 or UTF-16, with any line endings. A file
 * that is empty or has only comments is an empty layer, and a top-level `$schema` is ignored.
 *
 * A file that cannot be used is one `ValidationError` with the cause, and options and missing needs
 * then go unchecked. It may be missing, a folder, a link to nothing, over 10 MB, not Unicode, not an
 * object, refused by the parser, or JSON that repeats a key.
 *
 * @example
 * await host.check({ config: [defaults, fileLayer("shop.json", { env: process.env })] });
 * // db.poolSize: [shop.json:4:17] Invalid input: expected number, received string
 */
export function fileLayer(path: string | URL, options: FileLayerOptions = {}): ConfigLayer {
  expectKnownKeys("fileLayer", options, ["parse", "optional", "env"]);
  const { parse = JSON.parse } = options;
  expectFunction("parse", parse);
  return configFile(path, options, (text, file) => parseText(file, text, parse));
}
