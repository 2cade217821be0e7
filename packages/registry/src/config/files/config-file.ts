import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expectName, expectObject, misuse } from "@muster/internal";
import { TimeoutError, ValidationError } from "@muster/result";
import type { Result } from "neverthrow";
import { failedLayer, waitingLayer } from "../async/waiting-layer.js";
import type { ConfigLayer } from "../config.js";
import type { Draft } from "../draft.js";
import type { AddLayer } from "../layer.js";
import { addReview } from "../sources.js";
import type { Env } from "../variables/reading/variable.js";
import type { Locate } from "../write.js";
import { addPositions } from "./add-position.js";
import { decode } from "./decode.js";
import type { Fault, Parsed } from "./parsed.js";
import { addExpanded, warnOfPlaceholders } from "./placeholders.js";
import { lineFinder, offsetAt } from "./positions.js";
import { readBytes } from "./read-bytes.js";

/** The options of `fileLayer`. */
export interface FileLayerOptions {
  /**
   * Turns the text into options by plugin name, or a promise of them. Default `JSON.parse`, and only
   * then do failures have an `at`. Every line of the text ends in `\n`, the last one too.
   *
   * What it throws is dropped, because it may quote a secret. It is not called for a blank file. A file
   * of only comments is an empty layer, unless it gives a plain object for that.
   */
  parse?: ((text: string) => unknown) | undefined;
  /** Whether a file that does not exist is an empty layer. A broken one never is. Default false. */
  optional?: boolean | undefined;
  /**
   * The variables for placeholders, such as `process.env`. Without it, nothing is expanded.
   *
   * `${NAME}` and `${NAME:-default}` are expanded in values, after parsing, once. `$${` is a literal
   * `${`, and any other `${` is a mistake. A value that is one placeholder is typed as in `envLayer`,
   * so it can be a number. A variable that is unset or empty and has no default is a mistake, unless
   * a later layer overrides the value or its plugin is off.
   */
  env?: Env | undefined;
}

type Parse = (text: string, file: string) => Result<Parsed, Fault> | Promise<Result<Parsed, Fault>>;

/** A layer from a file in some format, which each check reads again. */
export function configFile(
  path: string | URL,
  { optional = false, env }: FileLayerOptions,
  parse: Parse,
  valuesToAdd = (parsed: Parsed, _: Draft) => parsed.values,
): ConfigLayer {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  expectName("path", file);
  if (typeof optional !== "boolean") throw misuse("optional", "true or false", optional);
  if (env !== undefined) expectObject("env", env);

  const toError = (what: string, help?: string): ValidationError =>
    new ValidationError({ message: `Config file "${file}" ${what}` }, { help });
  const notRead = (cause: unknown): ValidationError =>
    toError(TimeoutError.is(cause) ? `was not read within ${cause.data.ms} ms` : "cannot be read");
  const fail = ({ what, help, position }: Fault): AddLayer =>
    failedLayer(toError(what, help), position && { file, ...position });

  return waitingLayer(file, notRead, async () => {
    const text = (await readBytes(resolve(file))).andThen(decode);
    if (text.isErr()) return optional && text.error.isMissing ? () => undefined : fail(text.error);
    const parsed = await parse(text.value, file);
    if (parsed.isErr()) return fail(parsed.error);
    const lineOf = lineFinder(text.value);

    return (draft, source) => {
      for (const [plugin, value] of Object.entries(valuesToAdd(parsed.value, draft))) {
        const locate: Locate = (inner, part) => {
          const offset = offsetAt(parsed.value.offsets, [plugin, ...inner], part);
          return offset === undefined ? undefined : { file, ...lineOf(offset) };
        };
        if (env) addExpanded(draft, plugin, { source, path: [], value, locate }, env);
        else draft.add({ [plugin]: value }, file, source, locate);
      }
      addReview(draft, addPositions, "positions");
      if (!env) addReview(draft, warnOfPlaceholders, "placeholders");
    };
  });
}
