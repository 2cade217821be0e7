import { basename, dirname, resolve } from "node:path";
import { validate, withContext } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import { z } from "zod";
import { isEncoding } from "../read/decode.js";
import { invalid } from "../refusals.js";
import { isObject } from "../values/json.js";
import { showSome } from "../values/show.js";
import { compileSchema } from "./compile.js";
import { readDocument } from "./document.js";
import type { Schema } from "./schema.js";

/** One table that a schema file describes: a data package has several. */
export interface Resource {
  name: string;
  /** The names, without folders, of the data files that it is for. */
  dataFiles: string[];
  /** The file that holds the schema itself. */
  file: string;
  load(): Promise<Result<Schema, unknown>>;
}

const resourceShape = z.object({
  name: z.string().optional(),
  path: z.union([z.string().transform((path) => [path]), z.array(z.string())]).default([]),
  schema: z.unknown().optional(),
  encoding: z.string().optional(),
  dialect: z
    .union([z.string(), z.looseObject({ delimiter: z.string().min(1).optional() })])
    .default({}),
});

/** The parts of a dialect that would change the reading, each with the value that is assumed. */
const ASSUMED: Record<string, unknown> = {
  ...{ header: true, headerRows: [1], quoteChar: '"', doubleQuote: true, skipInitialSpace: false },
  ...{ escapeChar: null, commentChar: null, commentRows: [], nullSequence: null, property: null },
};

export async function listResources(file: string): Promise<Result<Resource[], unknown>> {
  return (await readDocument(file)).andThen((raw) => {
    if (isObject(raw) && !("fields" in raw) && ("resources" in raw || "schema" in raw)) {
      const resources = "resources" in raw ? raw.resources : [raw];
      return validate(z.object({ resources: z.array(resourceShape) }), { resources })
        .map((valid) => valid.resources.filter(({ schema }) => schema !== undefined))
        .andThen((all) => (all.length > 0 ? ok(all) : invalid("No resource has a schema")))
        .map((all) => all.map((each) => fromPackage(file, each)))
        .mapErr(withContext(`The data package ${file} cannot be used`));
    }
    const load = () => Promise.resolve(compileIn(file, raw));
    return ok([{ name: stemOf(file), dataFiles: [], file, load }]);
  });
}

/** The only one, or the one whose path or name is the data file's. */
export function pickResource(resources: Resource[], dataFile: string): Result<Resource, unknown> {
  const byPath = resources.filter(({ dataFiles }) => dataFiles.includes(basename(dataFile)));
  const byName = resources.filter(({ name, dataFiles }) =>
    [name, ...dataFiles.map(stemOf)].includes(stemOf(dataFile)),
  );
  const picked = [resources, byPath, byName].find((each) => each.length === 1)?.[0];
  if (picked) return ok(picked);
  const names = showSome(resources.map(({ name }) => name));
  return invalid(`The data file must be named after one of the package's resources: ${names}`);
}

function fromPackage(packageFile: string, raw: z.infer<typeof resourceShape>): Resource {
  const { schema, dialect, encoding = "utf-8" } = raw;
  const name = raw.name ?? stemOf(raw.path[0] ?? packageFile);
  const file = typeof schema === "string" ? resolve(dirname(packageFile), schema) : packageFile;
  const ignored =
    typeof dialect === "string"
      ? ["dialect"]
      : Object.keys(ASSUMED)
          .filter((key) => key in dialect && String(dialect[key]) !== String(ASSUMED[key]))
          .map((key) => `dialect.${key}`);
  const isUtf = /^utf/i.test(encoding); // Told from the bytes themselves.
  if (!isUtf && !isEncoding(encoding)) ignored.push("encoding");

  async function load(): Promise<Result<Schema, unknown>> {
    if (typeof schema === "string" && schema.includes("://")) {
      return invalid(`The schema of "${name}" is at a URL; save it beside ${packageFile} instead`);
    }
    const document = typeof schema === "string" ? await readDocument(file) : ok(schema);
    if (document.isErr()) return err(document.error);
    return compileIn(`of "${name}" in ${file}`, document.value).map((compiled) => ({
      ...compiled,
      unchecked: [...compiled.unchecked, ...ignored.map((key) => `"${key}" is not followed`)],
      hints: {
        delimiter: typeof dialect === "string" ? undefined : dialect.delimiter,
        encoding: !isUtf && isEncoding(encoding) ? encoding : undefined,
      },
    }));
  }
  return { name, dataFiles: raw.path.map((path) => basename(path)), file, load };
}

function compileIn(place: string, raw: unknown): Result<Schema, unknown> {
  return compileSchema(raw).mapErr(withContext(`The schema ${place} cannot be used`));
}

/** `data/orders.schema.json` and `orders.csv` are both `orders`. */
function stemOf(file: string): string {
  return basename(file).replace(/(?<=.)(?:\.schema)?\.\w+$/, "");
}
