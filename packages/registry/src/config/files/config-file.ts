import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expectName, expectObject, misuse } from "@muster/internal";
import { TimeoutError, ValidationError } from "@muster/result";
import type { Result } from "neverthrow";
import { failedLayer, waitingLayer } from "../async/waiting-layer.js";
import type { ConfigLayer } from "../config.js";
import type { Draft } from "../draft.js";
import type { AddLayer } from "../layer.js";
import type { Env } from "../variables/env.js";
import { addFile, type FileContent } from "./add-file.js";
import { decode } from "./decode.js";
import type { Fault, Parsed } from "./parsed.js";
import { lineFinder, offsetAt } from "./positions.js";
import { readBytes } from "./read-bytes.js";

/** The options that `fileLayer` and `yamlLayer` share. */
export interface ConfigFileOptions {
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

/** What differs between JSON and YAML. */
export interface Format {
  readonly parse: (
    file: string,
    text: string,
  ) => Result<Parsed, Fault> | Promise<Result<Parsed, Fault>>;
  /** Adds the file to the draft. Default `addFile`. */
  readonly add?: (draft: Draft, content: FileContent) => void;
}

/** A layer from a file in some format, which each check reads again. */
export function configFile(
  path: string | URL,
  { optional = false, env }: ConfigFileOptions,
  { parse, add = addFile }: Format,
): ConfigLayer {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  expectName("path", file);
  if (typeof optional !== "boolean") throw misuse("optional", "true or false", optional);
  if (env !== undefined) expectObject("env", env);

  const toError = ({ what, help }: Fault): ValidationError =>
    new ValidationError({ message: `Config file "${file}" ${what}` }, { help });
  const fail = (fault: Fault): AddLayer =>
    failedLayer(toError(fault), fault.position && { file, ...fault.position });

  async function read(): Promise<AddLayer> {
    const text = (await readBytes(resolve(file))).andThen(decode);
    if (text.isErr()) return optional && text.error.isMissing ? () => undefined : fail(text.error);
    const parsed = await parse(file, text.value);
    if (parsed.isErr()) return fail(parsed.error);

    const { offsets } = parsed.value;
    const lineOf = lineFinder(text.value);
    const locate: FileContent["locate"] = (place, part) => {
      const offset = offsets && offsetAt(offsets, place, part);
      return offset === undefined ? undefined : { file, ...lineOf(offset) };
    };
    return (draft, source = file) => add(draft, { ...parsed.value, source, locate, env });
  }

  return waitingLayer(file, {
    read,
    toError: (cause) =>
      toError({
        what: TimeoutError.is(cause) ? `was not read within ${cause.data.ms} ms` : "cannot be read",
      }),
  });
}
