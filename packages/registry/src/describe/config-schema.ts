import { isPlainObject, misuse, sortBy } from "@muster/internal";
import type { AbortError, MultiError } from "@muster/result";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import type { CheckSettings } from "../host/checking/gather.js";
import { importPlugins } from "../host/checking/import-plugins.js";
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
  const { claims, toSettings } = openHost("configSchema", host, options, "at");
  const { at = {} } = options;
  if (!isPlainObject(at)) throw misuse("at", 'an object such as { "build.output": formats }', at);
  for (const [path, value] of Object.entries(at)) {
    // A Standard Schema, or a registry from an older copy, can be a plain object too.
    if (isRegistry(value) || (isPlainObject(value) && !value["~standard"] && !value.fork)) continue;
    throw misuse(`at["${path}"]`, "a registry or a JSON Schema", value);
  }
  return new ResultAsync(writeSchema(host.name, claims, toSettings(options), at));
}

async function writeSchema(
  host: string,
  registered: Claims,
  sources: CheckSettings,
  at: Readonly<Record<string, unknown>>,
): Promise<Result<JsonSchema, SchemaError>> {
  const { modules, importModules, available, timeoutMs, signal } = sources;
  const failed = signal?.aborted ? [] : await importModules(modules, timeoutMs, signal);
  if (failed.length || signal?.aborted) return err(toReport(failed, signal));

  const others = [...available].filter(([name]) => !registered.has(name));
  const { plugins: imported } = await importPlugins(others, sources);
  const own = [...registered.values()].flatMap(contenders);
  const plugins = sortBy([...own, ...imported], ({ key }) => key);
  const names = [...new Set([...registered.keys(), ...available.keys()])].sort();

  const writer = new SchemaWriter();
  const places: { plugin: string; schema: unknown }[] = [];
  for (const [path, value] of Object.entries(at)) {
    // A plugin's name may have dots. Of the names that fit, the longest comes last.
    const fitting = names.findLast((name) => `${path}.`.startsWith(`${name}.`));
    const plugin = fitting ?? path.replace(/\..*/, "");
    const keys = path.slice(plugin.length).split(".").slice(1);
    const schema = isRegistry(value)
      ? await taggedSchema(value, plugins, writer, signal)
      : writer.copy(value);
    places.push({ plugin, schema: keys.reduceRight(under, schema) });
  }
  const unknown = places
    .filter(({ plugin }) => plugin !== "*" && !names.includes(plugin))
    .map(({ plugin }) => ({ path: [plugin], error: knownKeys(host, names).miss(plugin) }));
  if (unknown.length || signal?.aborted) return err(toReport(unknown, signal));

  function sectionOf(name: string): JsonSchema {
    // There is none if it failed to load, and there are several if they clash.
    const named = plugins.filter(({ key }) => key === name);
    const inside = places.flatMap(({ plugin, schema }) =>
      [name, "*"].includes(plugin) ? [schema] : [],
    );
    const options = named.map(({ schema }) => ({ allOf: [writer.options(schema), ...inside] }));
    const anyOf = named.length ? [...options, { type: "boolean" }, { type: "null" }] : [{}];
    const description = named[0]?.description ?? available.get(name)?.description;
    return { ...(description && { description }), anyOf };
  }
  const sections = Object.fromEntries(names.map((name) => [name, sectionOf(name)]));
  return ok({
    $schema: "http://json-schema.org/draft-07/schema#",
    type: "object",
    properties: { ...sections, $schema: { type: "string" } },
    patternProperties: { "^x-": {} },
    additionalProperties: false,
    definitions: writer.definitions,
  });
}

/** A schema that applies `inner` to one key or index of a value, or to all of them for `*`. */
function under(inner: unknown, key: string): JsonSchema {
  if (key === "*") return { additionalProperties: inner, items: inner };
  const before = /^\d+$/.test(key) && Array<object>(Number(key)).fill({});
  return { properties: { [key]: inner }, ...(before && { items: [...before, inner] }) };
}
