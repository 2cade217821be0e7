import { formatPath, type MultiError, type StandardSchema } from "@muster/result";
import type { Result } from "neverthrow";
import type { Config } from "../src/config/config.js";
import { defineHost } from "../src/host/define-host.js";
import type { PrepareContext } from "../src/host/defining/context.js";
import { errorOf } from "./results.js";

/** Each failure as `"path.to.it [source] message"`. */
export function linesOf(result: Result<unknown, MultiError<Error>>): string[] {
  return errorOf(result).failures.map(({ path, source, error }) =>
    [formatPath(path), source && `[${source}]`, error.message].filter(Boolean).join(" "),
  );
}

/** Each failure as `"path.to.it [source]"`. */
export function sourcesOf(result: Result<unknown, MultiError>): string[] {
  return errorOf(result).failures.map(({ path, source }) =>
    [formatPath(path), source && `[${source}]`].filter(Boolean).join(" "),
  );
}

/** The options with which a host's one plugin, `db`, starts. */
export async function optionsFrom(
  schema: StandardSchema,
  config: Config,
  prepare: (context: PrepareContext) => unknown = () => undefined,
): Promise<Result<unknown, MultiError<Error>>> {
  const host = defineHost("shop");
  const db = host.register("db", { options: schema, prepare, start: ({ options }) => options });
  return (await host.start({ config })).map((app) => app.get(db)._unsafeUnwrap());
}

/** A schema without branches or a JSON Schema to look into: it refuses as a whole, or accepts. */
export function opaque(accepts: (value: unknown) => boolean): StandardSchema {
  const validate = (value: unknown) =>
    accepts(value) ? { value } : { issues: [{ message: "No" }] };
  return { "~standard": { version: 1, vendor: "test", validate } };
}

export const ANYTHING = opaque(() => true);
