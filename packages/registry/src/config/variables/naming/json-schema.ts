import { isPlainObject, safely } from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import { childOf } from "../../paths.js";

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
  const standard = schema?.["~standard"] as WithJsonSchema | undefined;
  for (const target of drafts) {
    // The standard has a library throw for a draft that it cannot write.
    const written = safely(() => standard?.jsonSchema?.input({ target, libraryOptions }));
    if (written !== undefined) return written;
  }
  return undefined;
}

/** Reads one schema, without the schemas inside it. */
export type SchemaReader = (schema: unknown) => {
  /** The schemas that may check the same value: a union's, an intersection's, or one that is wrapped. */
  readonly branches: readonly unknown[];
  readonly keys: readonly string[];
  readonly isRecord: boolean;
  at(key: string | number): unknown[];
};

/** Reads JSON Schemas whose references point into `root`. */
export function jsonSchemaReader(root: unknown): SchemaReader {
  return (schema) => {
    const node = isPlainObject(schema) ? schema : {};
    const { anyOf, oneOf, allOf, $ref, properties, propertyNames, additionalProperties } = node;
    const listed = [childOf(propertyNames, "enum")].flat().filter((key) => typeof key === "string");
    return {
      branches: [anyOf, oneOf, allOf, [follow($ref, root)]].flat(),
      keys: [...Object.keys(isPlainObject(properties) ? properties : {}), ...listed],
      isRecord: !!additionalProperties && !properties,
      at: (key) => schemasAt(node, key),
    };
  };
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
