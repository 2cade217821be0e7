import type { Plugin } from "../host/defining/plugin.js";
import { describeEntry, forkWithEntries, internalsOf } from "../registry/plugin-entry.js";
import type { AnyRegistry } from "../registry/plugin-entry.js";
import {
  orPlaceholder,
  TEXT_WITH_PLACEHOLDER,
  type JsonSchema,
  type SchemaWriter,
} from "./schema-writer.js";

/** One entry that a tag may name. */
interface Choice {
  readonly key: string;
  readonly aliases: readonly string[];
  readonly description: string | undefined;
  /** The JSON Schema of its options. */
  readonly options: unknown;
}

/**
 * The schema of an object such as `{ type: "pdf", paper: "a4" }`, for a registry's own entries and
 * those of all these plugins. It imports the modules of lazy keys.
 */
export async function taggedSchema(
  registry: AnyRegistry,
  plugins: readonly Plugin[],
  writer: SchemaWriter,
  signal: AbortSignal | undefined,
): Promise<JsonSchema> {
  const { tag, ignoreCase, schemaOf } = internalsOf(registry);
  const own = forkWithEntries(registry, []);
  const loading = own.keys().map(async (key) => [key, await schemaOf(key, signal)] as const);
  const schemas = new Map(await Promise.all(loading));
  // Listed after loading, which gives a lazy key the description in its module.
  const choices = own.list().map((info): Choice => {
    const loaded = schemas.get(info.key);
    return { ...info, options: loaded?.isOk() ? writer.options(loaded.value, tag) : {} };
  });
  for (const entry of plugins.flatMap(({ entries }) => entries.map(describeEntry))) {
    if (entry.registry.name !== registry.name) continue;
    const {
      aliases = [],
      description,
      options,
    } = typeof entry.definition === "function" ? {} : entry.definition;
    choices.push({
      key: entry.key,
      aliases: aliases.map(String),
      description,
      options: writer.options(options, tag),
    });
  }

  // Several entries may have one key, since their plugins need not be on together.
  const byKey = new Map<string, Choice[]>();
  for (const choice of choices) {
    const key = ignoreCase ? choice.key.toLowerCase() : choice.key;
    byKey.set(key, [...(byKey.get(key) ?? []), choice]);
  }
  const groups = [...byKey.values()];
  const names = groups.map((group) => namesSchema(group, ignoreCase));
  const rules = groups.map((group, at) => ({
    if: { properties: { [tag]: names[at] }, required: [tag] },
    then: { anyOf: group.map(({ options }) => options) },
  }));
  return orPlaceholder({
    type: "object",
    properties: { [tag]: { anyOf: [...names, TEXT_WITH_PLACEHOLDER] } },
    // An empty `allOf` is not valid.
    ...(rules.length > 0 && { allOf: rules }),
  });
}

/** Accepts the key and the aliases of these entries. */
function namesSchema(group: readonly Choice[], ignoreCase: boolean): JsonSchema {
  const names = [...new Set(group.flatMap(({ key, aliases }) => [key, ...aliases]))];
  const numbers = names
    .map(Number)
    .filter((number, at) => isFinite(number) && String(number) === names[at]);
  const description = group.find((choice) => choice.description)?.description;
  const exact = { enum: [...names, ...numbers], ...(description && { description }) };
  if (!ignoreCase) return exact;
  return { anyOf: [exact, { type: "string", pattern: `^(${names.map(anyCase).join("|")})$` }] };
}

/** A pattern for `name` in any letter case. JSON Schema has no flag for that. */
function anyCase(name: string): string {
  return name
    .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
    .replace(/\p{L}/gu, (letter) => `(${letter.toLowerCase()}|${letter.toUpperCase()})`);
}
