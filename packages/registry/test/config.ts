import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { formatError, formatPath, serializeError } from "@muster/result";
import type { Failure, MultiError, StandardSchema, ValidationError } from "@muster/result";
import type { Result } from "neverthrow";
import { onTestFinished } from "vitest";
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

/** Each failure as `"path.to.it line:column"`. */
export function positionsOf(failures: readonly Failure[]): string[] {
  return failures.map(({ path, at }) =>
    [formatPath(path), at && `${at.line}:${at.column}`].filter(Boolean).join(" "),
  );
}

/** The warnings of a host whose one plugin, `db`, has this schema. */
export async function warningsFrom(
  schema: StandardSchema,
  config: Config,
): Promise<Failure<ValidationError>[]> {
  const host = defineHost("shop");
  host.register("db", { options: schema, start() {} });
  const warnings: Failure<ValidationError>[] = [];
  const checked = await host.check({ config, onWarning: (warning) => warnings.push(warning) });
  return checked.map(() => warnings).unwrapOr(warnings);
}

/** All that a log or a console could show of a failed Result. */
export function allTextOf(result: Result<unknown, MultiError<Error>>): string {
  const error = errorOf(result);
  const shown = [error, error.errors, serializeError(error), formatError(error), error.stack];
  return inspect(shown, { showHidden: true, depth: null });
}

/** Writes a file that is removed after the test, and gives its path. */
export function saveFile(content: string, name = "shop.yaml"): string {
  const folder = mkdtempSync(join(tmpdir(), "muster-config-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
