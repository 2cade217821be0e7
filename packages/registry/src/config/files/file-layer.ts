import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expectFunction, expectKnownKeys, expectName, misuse } from "@muster/internal";
import { ValidationError } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import type { ConfigLayer } from "../config.js";
import { defineLayer } from "../layer.js";
import { traceSources } from "../sources.js";
import { within } from "../../waiting/within.js";
import { decode } from "./decode.js";
import { parseText } from "./parse-text.js";
import { readBytes, type Fault } from "./read-bytes.js";

export interface FileLayerOptions {
  /** Turns the text into options by plugin name, or a promise of them. Default `JSON.parse`. */
  parse?: ((text: string) => unknown) | undefined;
  /** Whether a file that does not exist is an empty layer. A broken one never is. Default false. */
  optional?: boolean | undefined;
}

/**
 * A layer from a file, read by each `check` or `start`. A failure's `source` is the path as given,
 * and a file that is missing or broken is one more failure in the same report.
 *
 * ```ts
 * await host.start({ config: [defaults, fileLayer("shop.yaml", { parse: YAML.parse })] });
 * ```
 */
export function fileLayer(path: string | URL, options: FileLayerOptions = {}): ConfigLayer {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  expectName("path", file);
  expectKnownKeys("fileLayer", options, ["parse", "optional"]);
  const { parse = JSON.parse, optional = false } = options;
  expectFunction("parse", parse);
  if (typeof optional !== "boolean") throw misuse("optional", "true or false", optional);

  async function load(): Promise<Result<object, Fault>> {
    const text = (await readBytes(resolve(file))).andThen(decode);
    if (text.isOk()) return parseText(text.value, parse);
    return optional && text.error.isMissing ? ok({}) : text.map(() => ({}));
  }

  return defineLayer(file, async ({ timeoutMs, signal }) => {
    const loaded = await within(
      load().catch(() => err<never, Fault>({ what: "cannot be read" })),
      timeoutMs,
      signal,
    );
    return (draft, source = file) => {
      traceSources(draft);
      if (!(loaded instanceof Error) && loaded.isOk()) {
        draft.add(loaded.value, file, source);
        return;
      }
      const late: Fault = { what: `was not read within ${timeoutMs} ms` };
      const { what, help } = loaded instanceof Error ? late : loaded.error;
      const message = `Config file "${file}" ${what}`;
      draft.fail([], new ValidationError({ message }, { help }), source);
      draft.isIncomplete = true;
    };
  });
}
