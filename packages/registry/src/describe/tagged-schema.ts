import type { Plugin } from "../host/defining/plugin.js";
import { internalsOf, type AnyRegistry } from "../registry/plugin-entry.js";
import { orPlaceholder, PLACEHOLDER, type JsonSchema, type SchemaWriter } from "./schema-writer.js";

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
  const own = internalsOf(registry).forkWith([]);
  const loading = own.keys().map(async (key) => [key, await schemaOf(key, signal)] as const);
  const schemas = new Map(await Promise.all(loading));
  // Listed after loading, which gives a lazy key the description in its module.
  const choices = own.list().map(({ key, aliases, description }) => {
    const options = schemas.get(key)?.map((schema) => writer.options(schema, tag));
    return { names: [key, ...aliases], description, options: options?.unwrapOr({}) };
  });
  for (const entry of plugins.flatMap(({ entries }) => entries)) {
    if (entry.registry.name !== registry.name) continue;
    const { key, aliases, description, schema } = entry;
    choices.push({ names: [key, ...aliases], description, options: writer.options(schema, tag) });
  }

  const idOf = ([key = ""]: string[]): string => (ignoreCase ? key.toLowerCase() : key);
  const tags: JsonSchema[] = [];
  const rules = choices.map(({ names, description }) => {
    const named = { ...namesSchema(names, ignoreCase), ...(description && { description }) };
    tags.push(named);
    // Several entries may have one key, since their plugins need not be on together.
    const sameKey = choices.filter((other) => idOf(other.names) === idOf(names));
    const then = { anyOf: sameKey.map(({ options }) => options) };
    return { if: { properties: { [tag]: named }, required: [tag] }, then };
  });
  const properties = { [tag]: { anyOf: [...tags, PLACEHOLDER] } };
  return orPlaceholder({ type: "object", allOf: [{ properties }, ...rules] });
}

/** Accepts each of these names, and `7` for `"7"`. */
function namesSchema(names: string[], ignoreCase: boolean): JsonSchema {
  const numbers = names.map(Number).filter((n, at) => isFinite(n) && String(n) === names[at]);
  const exact = { enum: [...new Set([...names, ...numbers])] };
  if (!ignoreCase) return exact;
  return { anyOf: [exact, { type: "string", pattern: `^(${names.map(anyCase).join("|")})$` }] };
}

/** A pattern for `name` in any letter case. JSON Schema has no flag for that. */
function anyCase(name: string): string {
  return name
    .replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")
    .replace(/\p{L}/gu, (letter) => `(${letter.toLowerCase()}|${letter.toUpperCase()})`);
}
