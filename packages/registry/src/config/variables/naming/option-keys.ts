import { isPlainObject } from "@muster/internal";
import { schemaOf, type Draft } from "../../draft.js";
import { childOf } from "../../paths.js";
import { definitionOf, fieldsOf, innerOf, schemaAt } from "../../schema-definition.js";
import { earlierOptions } from "../reading/variable.js";
import { jsonSchemaReader, toJsonSchema, type SchemaReader } from "./json-schema.js";

/** What is known of the keys at one place in a plugin's options. */
export interface OptionKeys {
  /** The keys that the schema has here, in any branch of a union. */
  readonly declared: readonly string[];
  /** What the layers so far hold here, and its keys if it is an object. */
  readonly value: unknown;
  readonly used: readonly string[];
  /** Whether the schema allows any key here, and lists none. */
  readonly isRecord: boolean;
  at(key: string | number): OptionKeys;
}

/** The keys of a plugin's options, from its schema and from the layers that the draft has so far. */
export function optionKeysOf(draft: Draft, plugin: string): OptionKeys {
  const schema = schemaOf(draft, plugin);
  const vendor = schema?.["~standard"].vendor;
  const json = vendor === "valibot" ? undefined : toJsonSchema(schema);
  const useDefinition = !json && (vendor === "valibot" || vendor === "zod");
  const read = useDefinition ? readDefinition : jsonSchemaReader(json);

  function keysAt(schemas: readonly unknown[], value: unknown): OptionKeys {
    // A set is read while it grows, and ends a schema that leads back to itself.
    const all = new Set(schemas);
    for (const one of all) for (const branch of read(one).branches) all.add(branch);
    const parts = [...all].map(read);
    return {
      declared: parts.flatMap(({ keys }) => keys),
      value,
      used: isPlainObject(value) ? Object.keys(value) : [],
      isRecord: parts.some(({ isRecord }) => isRecord),
      at(key) {
        const below = parts.flatMap((part) => part.at(key));
        return keysAt(below, childOf(value, key));
      },
    };
  }
  return keysAt([useDefinition ? schema : json], earlierOptions(draft, plugin));
}

/**
 * For schemas that have no JSON Schema: valibot's, and those of zod/mini and of zod before 4.2.
 * Without it, `BASE_URL` would miss the key `baseURL`, and the schema might drop the variable.
 */
const readDefinition: SchemaReader = (given) => {
  const definition = definitionOf(given);
  const { type, typeName, options, left, right, schema, getter, out, kind } = definition;
  const afterPreprocess = definitionOf(definition.in).type === "transform" ? out : schema;
  // valibot's getter needs the input, which is not known yet.
  const lazy = typeof getter === "function" && !kind ? (getter as () => unknown)() : undefined;
  return {
    branches: [innerOf(definition), options, left, right, afterPreprocess, lazy].flat(),
    keys: Object.keys(fieldsOf(definition) ?? {}),
    isRecord: type === "record" || typeName === "ZodRecord",
    at: (key) => [schemaAt(definition, key)],
  };
};
