import { isPlainObject, misuse } from "@muster/internal";
import type { AbortError, Failure, MultiError } from "@muster/result";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import { isIndex } from "../config/paths.js";
import type { Sources } from "../host/checking/gather.js";
import { importPlugins } from "../host/checking/import-plugins.js";
import type { Plugin } from "../host/defining/plugin.js";
import type { CheckOptions, Host } from "../host/host.js";
import type { Claims } from "../host/planning/plan.js";
import { toReport } from "../host/reporting/report.js";
import { contenders } from "../keys/clash.js";
import { knownKeys, type UnknownKeyError } from "../keys/unknown-key.js";
import type { LoadError } from "../modules/load-error.js";
import { isRegistry, type AnyRegistry } from "../registry/plugin-entry.js";
import { openHost } from "./open-host.js";
import { SchemaWriter, type JsonSchema } from "./schema-writer.js";
import { taggedSchema } from "./tagged-schema.js";

/** The options of {@link configSchema}. Of those of `check`, it uses `modules`, `plugins`, `timeoutMs` and `signal`. */
export interface ConfigSchemaOptions extends CheckOptions {
  /**
   * What stands at places that a plugin's own schema leaves open. A key is a path with dots, which
   * starts with a plugin's name; `*` in it is any key or index. A value is a JSON Schema (draft-07),
   * such as `composeSchema`, or a registry. A registry stands for a config that its `fromConfig`
   * takes, with its lazy keys and the entries of all plugins.
   */
  at?: Readonly<Record<string, AnyRegistry | object>> | undefined;
}

type SchemaError = MultiError<LoadError | UnknownKeyError | AbortError>;

/**
 * A JSON Schema (draft-07) for the host's config file, with which an editor completes and checks it.
 * It starts nothing, but **imports every available plugin**, named in the config or not.
 *
 * Options come from Standard JSON Schema, with their descriptions and defaults, so keep secrets out
 * of defaults. A schema that has no JSON Schema, and a plugin or lazy key that fails to load, accept anything.
 * No key is required, since another layer may give it. A plugin may be `true`, `false` or null, any
 * value may be a `${…}` placeholder, and `$schema` and `x-` sections pass.
 *
 * It fails with a `LoadError` for each of `modules` that fails, and with an `UnknownKeyError` for a
 * path in `at` that starts with no plugin's name.
 *
 * @example
 * const schema = orThrow(await configSchema(host, { plugins, at: { "build.output": formats } }));
 * await writeFile("docsmith.schema.json", JSON.stringify(schema, null, 2));
 */
export function configSchema(
  host: Host,
  options: ConfigSchemaOptions = {},
): ResultAsync<JsonSchema, SchemaError> {
  const { claims, toSettings } = openHost("configSchema", host, options, ["at"]);
  const { at = {} } = options;
  if (!isPlainObject(at)) throw misuse("at", 'an object such as { "build.output": formats }', at);
  for (const [path, value] of Object.entries(at)) {
    // A Standard Schema, or a registry from an older copy, can be a plain object too.
    const isData =
      isPlainObject(value) && !Object.values(value).some((part) => typeof part === "function");
    if (!isData && !isRegistry(value))
      throw misuse(`at["${path}"]`, "a registry or a JSON Schema", value);
  }
  return new ResultAsync(writeSchema(host.name, claims, toSettings(options), at));
}

async function writeSchema(
  host: string,
  registered: Claims,
  sources: Sources,
  at: Readonly<Record<string, unknown>>,
): Promise<Result<JsonSchema, SchemaError>> {
  const { modules, importModules, available, timeoutMs, signal } = sources;
  const failed = signal?.aborted ? [] : await importModules(modules, timeoutMs, signal);
  if (failed.length || signal?.aborted) return err(toReport(failed, signal));

  const imported = await importPlugins(
    [...available].filter(([name]) => !registered.has(name)),
    sources,
  );
  const plugins = [
    ...[...registered.keys()].sort().flatMap((name) => contenders(registered.get(name) ?? [])),
    ...imported.plugins,
  ];
  const names = [...new Set([...registered.keys(), ...available.keys()])].sort();
  const writer = new SchemaWriter();
  const places: Place[] = [];
  const unknown: Failure<UnknownKeyError>[] = [];
  for (const [path, value] of Object.entries(at)) {
    // A plugin's name may have dots. The longest that fits comes last.
    const plugin = [...names, "*"].findLast((name) => `${path}.`.startsWith(`${name}.`));
    const [first = ""] = path.split(".");
    if (plugin === undefined)
      unknown.push({ path: [first], error: knownKeys(host, names).miss(first) });
    else {
      const schema = isRegistry(value)
        ? await taggedSchema(value, plugins, writer, signal)
        : writer.copy(value);
      places.push({
        plugin,
        schema: path.slice(plugin.length).split(".").slice(1).reduceRight(under, schema),
      });
    }
  }
  if (unknown.length || signal?.aborted) return err(toReport(unknown, signal));

  const sections = names.map((name) => {
    const named = plugins.filter(({ key }) => key === name);
    const description = named[0]?.description ?? available.get(name)?.description;
    const section = named.length
      ? sectionOf(
          named,
          places.filter(({ plugin }) => plugin === name || plugin === "*"),
          writer,
        )
      : {};
    return [name, { ...(description && { description }), ...section }] as const;
  });
  return ok({
    $schema: "http://json-schema.org/draft-07/schema#",
    type: "object",
    properties: { ...Object.fromEntries(sections), $schema: { type: "string" } },
    patternProperties: { "^x-": {} },
    additionalProperties: false,
    definitions: writer.definitions,
  });
}

/** One item of `at`, as a schema for all of a plugin's options. */
interface Place {
  readonly plugin: string;
  readonly schema: unknown;
}

/** What may stand under a name. Several plugins have one name only if they clash. */
function sectionOf(
  named: readonly Plugin[],
  places: readonly Place[],
  writer: SchemaWriter,
): JsonSchema {
  const options = named.map((plugin) => ({
    allOf: [writer.options(plugin.schema), ...places.map(({ schema }) => schema)],
  }));
  return { anyOf: [...options, { type: "boolean" }, { type: "null" }] };
}

/** A schema that applies `inner` to one key or index of a value, and says nothing else about it. */
function under(inner: unknown, key: string): JsonSchema {
  if (key === "*") return { additionalProperties: inner, items: inner };
  const items = isIndex(key) && { items: [...Array<object>(Number(key)).fill({}), inner] };
  return { properties: { [key]: inner }, ...items };
}
