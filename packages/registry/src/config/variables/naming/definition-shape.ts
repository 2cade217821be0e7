import { childrenOf } from "../../paths.js";
import {
  definitionOf,
  fieldsOf,
  innerOf,
  schemaAt,
  type Definition,
} from "../../schema-definition.js";
import type { Shape } from "./shape.js";

/**
 * The shape of schemas that have no JSON Schema: valibot's, and those of zod/mini and of zod before
 * 4.2. Without it, `BASE_URL` would miss the key `baseURL`, and the schema might drop the variable.
 */
export function definitionShapeOf(schemas: readonly unknown[]): Shape {
  // A set is read while it grows, and ends a lazy schema that leads back to itself.
  const all = new Set(schemas);
  for (const schema of all) for (const branch of branchesOf(definitionOf(schema))) all.add(branch);
  const definitions = [...all].map(definitionOf);
  return {
    keys: definitions.flatMap(keysOf),
    isRecord: definitions.some(
      ({ type, typeName }) => type === "record" || typeName === "ZodRecord",
    ),
    at: (key) => definitionShapeOf(definitions.map((definition) => schemaAt(definition, key))),
  };
}

/** The schemas that may check the same value: a union's, an intersection's, or one that is wrapped. */
function branchesOf(definition: Definition): unknown[] {
  const { options, left, right, schema, getter, out, kind } = definition;
  const afterPreprocess = definitionOf(definition.in).type === "transform" ? out : schema;
  // valibot's getter needs the input, which is not known yet.
  const lazy = typeof getter === "function" && !kind ? (getter as () => unknown)() : undefined;
  return [innerOf(definition), options, left, right, afterPreprocess, lazy].flat();
}

/** An object's keys, or those of a zod record whose keys are an enum. */
function keysOf(definition: Definition): string[] {
  const { entries, values } = definitionOf(definition.keyType);
  const listed = childrenOf(entries ?? values).map(([, key]) => key);
  return [
    ...Object.keys(fieldsOf(definition) ?? {}),
    ...listed.filter((key) => typeof key === "string"),
  ];
}
