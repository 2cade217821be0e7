import type { Path, StandardSchema } from "@muster/result";
import { childOf } from "./paths.js";

/** The members of a zod 3, zod 4 or valibot definition that lead to the schemas inside it. */
export type Definition = Readonly<Record<string, unknown>>;

/** Whether the schema is from a library whose definitions this file can read. */
export function hasDefinition(schema: StandardSchema | undefined): boolean {
  return /^(zod|valibot)$/.test(schema?.["~standard"].vendor ?? "");
}

/** zod keeps a schema's definition in a member. A valibot schema is its own definition. */
export function definitionOf(schema: unknown): Definition {
  const { _zod, _def } = Object(schema) as { _zod?: { def: Definition }; _def?: Definition };
  return _zod?.def ?? _def ?? (Object(schema) as Definition);
}

/** The schema that receives this one's input unchanged, as under `optional` or before a transform. */
export function innerOf(definition: Definition): unknown {
  const { innerType, wrapped, schema, effect, typeName, type } = definition;
  if (typeName === "ZodBranded") return type;
  if (childOf(effect, "type") === "preprocess") return undefined;
  return innerType ?? wrapped ?? definition.in ?? schema;
}

/** An object's schemas by key. */
export function fieldsOf({ shape, entries, kind }: Definition): object | undefined {
  if (typeof shape === "function") return (shape as () => object)();
  // A zod enum has `entries` too, but only valibot has `kind`.
  return (shape ?? (kind && entries)) as object | undefined;
}

/** The schema for one key of an object or a record, or for one index of a list. */
export function schemaAt(definition: Definition, key: string | number): unknown {
  const { items, element, item, rest, catchall, valueType, value, typeName, type, mode } =
    definition;
  if (typeof key === "number") {
    return typeName === "ZodArray" ? type : (childOf(items, key) ?? element ?? item ?? rest);
  }
  // zod's loose record does not check the value of a key that does not fit.
  if (mode === "loose") return undefined;
  return childOf(fieldsOf(definition), key) ?? catchall ?? valueType ?? value ?? rest;
}

/** The keys of the object at a path, in any branch of a union. */
export function keysAt(schema: unknown, path: Path): string[] {
  if (!schema) return [];
  const definition = definitionOf(schema);
  const inner = [innerOf(definition), definition.options]
    .flat()
    .flatMap((one) => keysAt(one, path));
  const [key, ...rest] = path;
  if (key === undefined) return [...inner, ...Object.keys(fieldsOf(definition) ?? {})];
  return [...inner, ...keysAt(schemaAt(definition, key), rest)];
}
