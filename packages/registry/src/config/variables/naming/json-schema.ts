import { isPlainObject } from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import { childOf } from "../../paths.js";
import type { Shape } from "./shape.js";

interface WithJsonSchema {
  readonly jsonSchema?: { input(options: object): unknown };
}

/** The JSON Schema of a schema's input, if it has Standard JSON Schema and can be written. */
export function toJsonSchema(
  schema: StandardSchema | undefined,
  drafts = ["draft-2020-12", "draft-07"],
): unknown {
  // Without these, one date or custom check makes zod or arktype refuse the whole schema.
  const libraryOptions = {
    unrepresentable: "any",
    fallback: ({ base }: { base: unknown }) => base,
  };
  for (const target of drafts) {
    try {
      const standard = schema?.["~standard"] as WithJsonSchema | undefined;
      return standard?.jsonSchema?.input({ target, libraryOptions });
    } catch {
      // The standard has a library throw for a draft that it cannot write.
    }
  }
  return undefined;
}

/** The shape of JSON Schemas whose references point into `root`. */
export function jsonSchemaShapeOf(schemas: readonly unknown[], root: unknown): Shape {
  // A set is read while it grows, and ends a reference that leads back to itself.
  const all = new Set(schemas);
  for (const schema of all) {
    const branches = ["anyOf", "oneOf", "allOf"].flatMap((word) => childOf(schema, word));
    for (const branch of [...branches, follow(childOf(schema, "$ref"), root)]) all.add(branch);
  }
  const nodes = [...all].filter(isPlainObject);
  return {
    keys: nodes.flatMap(keysOf),
    isRecord: nodes.some((node) => node.additionalProperties && !node.properties),
    at: (key) =>
      jsonSchemaShapeOf(
        nodes.flatMap((node) => schemasAt(node, key)),
        root,
      ),
  };
}

function keysOf({ properties, propertyNames }: Record<string, unknown>): string[] {
  const listed = [childOf(propertyNames, "enum")].flat().filter((key) => typeof key === "string");
  return [...Object.keys(isPlainObject(properties) ? properties : {}), ...listed];
}

function schemasAt(node: Record<string, unknown>, key: string | number): unknown[] {
  const { properties, additionalProperties, patternProperties, prefixItems, items } = node;
  if (typeof key === "number") {
    return [childOf(prefixItems, key) ?? (Array.isArray(items) ? childOf(items, key) : items)];
  }
  const property = childOf(properties, key);
  const patterned = isPlainObject(patternProperties) ? Object.values(patternProperties) : [];
  return property ? [property] : [additionalProperties, ...patterned];
}

/** What a reference within the document, such as `#/$defs/route`, points to. */
export function follow(ref: unknown, root: unknown): unknown {
  if (typeof ref !== "string" || !ref.startsWith("#")) return undefined;
  const keys = ref.split("/").slice(1);
  return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~")).reduce(childOf, root);
}
