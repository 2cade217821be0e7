import { isPlainObject } from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import { follow, toJsonSchema } from "../config/variables/naming/json-schema.js";

/** A JSON Schema (draft-07), as a plain object. */
export type JsonSchema = Record<string, unknown>;

/** Keywords that are left out. A file need not be complete, and references are moved to the root. */
const DROPPED = [
  "required",
  "minProperties",
  "dependencies",
  "$schema",
  "$id",
  "definitions",
  "$defs",
];
/** Keywords whose schemas, one or a list, are about the same value. */
const SAME_VALUE = ["allOf", "anyOf", "then", "else"];
/** Keywords whose schemas, one or a list, are about values inside it. */
const INNER_VALUE = ["items", "additionalItems", "contains", "additionalProperties"];
/** Keywords that hold a schema for each name or pattern. */
const BY_NAME = ["properties", "patternProperties"];
/** Keywords whose schemas decide something, and would decide otherwise if they were loosened. */
const EXACT = ["if", "not", "propertyNames"];

/** A text with a `${…}` in it, which is still text once it is expanded. */
export const TEXT_WITH_PLACEHOLDER = { type: "string", pattern: "\\$\\{.+\\}" };
/** A text that is one `${…}`, which may stand for a value of any type. */
const WHOLE_PLACEHOLDER = { type: "string", pattern: "^\\$\\{[^}]+\\}$" };

/** How one part of a source schema is copied. */
interface Copying {
  /** What its references point into. */
  readonly root: unknown;
  /** A key that the object has beside its options. */
  readonly tag?: string | undefined;
  /** It stands under one of the {@link EXACT} keywords. */
  readonly isExact?: boolean;
}

/**
 * Copies schemas into one document, loosened for a config file: no key is required, since another
 * layer may give it, and a placeholder may stand for any value.
 */
export class SchemaWriter {
  /** What the copies refer to. It belongs at the root of the document. */
  readonly definitions: JsonSchema = {};
  /** The name in `definitions` of each part that was referred to, for each way of copying it. */
  readonly #names = new Map<unknown, Map<string, string>>();

  /** The options of a plugin or an entry. Without a schema there are none. */
  options(schema: StandardSchema | undefined, tag?: string): unknown {
    const none = { type: "object", additionalProperties: false };
    return this.copy(schema ? toJsonSchema(schema, ["draft-07"]) : none, tag);
  }

  /** What is not a JSON Schema gives one that accepts anything. */
  copy(schema: unknown, tag?: string): unknown {
    return this.#copy(schema, { root: schema, tag });
  }

  #copy(schema: unknown, how: Copying): unknown {
    if (Array.isArray(schema)) return schema.map((one) => this.#copy(one, how));
    if (!isPlainObject(schema)) return schema === false ? schema : {};
    const { root, tag, isExact = false } = how;
    const copy: JsonSchema = {};
    for (const [word, value] of Object.entries(schema)) {
      const inner = (part: unknown): unknown => this.#copy(part, { root, isExact });
      if (word === "$ref") copy[word] = this.#refer(String(value), how);
      else if (SAME_VALUE.includes(word)) copy[word] = this.#copy(value, how);
      else if (INNER_VALUE.includes(word)) copy[word] = inner(value);
      else if (BY_NAME.includes(word)) copy[word] = mapValues(value, inner);
      else if (EXACT.includes(word)) copy[word] = this.#copy(value, { root, isExact: true });
      else if (isExact || !DROPPED.includes(word)) copy[word] = value;
    }
    if (schema.oneOf) {
      const branches = this.#copy(schema.oneOf, how);
      delete copy.oneOf;
      // Without their required keys, several branches may fit.
      const choice = isExact ? { oneOf: branches } : { anyOf: branches };
      copy.allOf = [copy.allOf ?? [], choice].flat();
    }
    if (isExact) return copy;
    return orPlaceholder(tag === undefined ? copy : allowKey(copy, tag));
  }

  #refer(ref: string, how: Copying): string {
    if (!ref.startsWith("#")) return ref;
    const target = follow(ref, how.root);
    const names = this.#names.get(target) ?? new Map<string, string>();
    const way = JSON.stringify([how.tag, how.isExact]);
    let name = names.get(way);
    if (!name) {
      name = `schema${Object.keys(this.definitions).length}`;
      // Reserved first, because the target may refer to itself.
      this.#names.set(target, names.set(way, name));
      this.definitions[name] = {};
      this.definitions[name] = this.#copy(target, how);
    }
    return `#/definitions/${name}`;
  }
}

/** The same schema, or a text with a `${…}` placeholder in it. */
export function orPlaceholder(schema: JsonSchema): JsonSchema {
  if (!["type", "enum", "const"].some((word) => word in schema)) return schema;
  const { description, default: preset } = schema;
  const values = [schema.enum ?? [], schema.const].flat();
  const isText =
    [schema.type].flat().includes("string") || values.some((one) => typeof one === "string");
  return {
    // Editors read these two from the outermost schema.
    ...(description !== undefined && { description }),
    ...(preset !== undefined && { default: preset }),
    anyOf: [schema, isText ? TEXT_WITH_PLACEHOLDER : WHOLE_PLACEHOLDER],
  };
}

function allowKey(schema: JsonSchema, key: string): JsonSchema {
  const { properties, additionalProperties, propertyNames } = schema;
  if (!properties && additionalProperties === undefined && !propertyNames) return schema;
  return {
    ...schema,
    properties: { ...(properties as object | undefined), [key]: {} },
    ...(!!propertyNames && { propertyNames: { anyOf: [{ const: key }, propertyNames] } }),
  };
}

function mapValues(record: unknown, change: (value: unknown) => unknown): JsonSchema {
  const entries = Object.entries(isPlainObject(record) ? record : {});
  return Object.fromEntries(entries.map(([name, value]) => [name, change(value)]));
}
