import { isPlainObject } from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import { follow, toJsonSchema } from "../config/variables/naming/json-schema.js";

/** A JSON Schema (draft-07), as a plain object. */
export type JsonSchema = Record<string, unknown>;

/** Keywords that ask for keys, which another layer may give. They are left out. */
const REQUIRING = ["required", "minProperties", "dependencies"];
/** Keywords that belong to the root of a document. They are left out. */
const AT_ROOT = ["$schema", "$id", "definitions", "$defs"];
/** Keywords whose schemas, one or a list, are about the same value. */
const SAME_VALUE = ["allOf", "anyOf", "then", "else"];
/** Keywords whose schemas, one or a list, are about what is inside it. */
const INSIDE = ["items", "additionalItems", "contains", "additionalProperties", "propertyNames"];
/** Keywords that hold a schema for each name or pattern. */
const BY_NAME = ["properties", "patternProperties"];

/** A text with a `${…}` in it. Once expanded, it is still text. */
export const PLACEHOLDER = { type: "string", pattern: "\\$\\{.+\\}" };
/** A text that is one `${…}`, which may stand for a value of any type. */
const WHOLE_PLACEHOLDER = { type: "string", pattern: "^\\$\\{[^}]+\\}$" };

/**
 * Copies schemas into one document, loosened for a config file: no key is required, since another
 * layer may give it, and a placeholder may stand for any value.
 */
export class SchemaWriter {
  /** What the copies refer to. It belongs at the root of the document. */
  readonly definitions: JsonSchema = {};
  /** The parts that were referred to. Each has its index in its name in `definitions`. */
  readonly #targets: { target: unknown; tag: string | undefined }[] = [];

  /** The options of a plugin or an entry. Without a schema there are none. */
  options(schema: StandardSchema | undefined, tag?: string): unknown {
    const none = { type: "object", additionalProperties: false };
    return this.copy(schema ? toJsonSchema(schema, ["draft-07"]) : none, tag);
  }

  /**
   * What is not a JSON Schema gives one that accepts anything. `tag` is a key that the object may
   * have as well, and `root` is what references point into.
   */
  copy(schema: unknown, tag?: string, root = schema): unknown {
    if (Array.isArray(schema)) return schema.map((one) => this.copy(one, tag, root));
    if (!isPlainObject(schema)) return schema === false ? schema : {};
    const inner = (part: unknown): unknown => this.copy(part, undefined, root);
    const { oneOf, ...words } = schema;
    const copy: JsonSchema = {};
    for (const [word, value] of Object.entries(words)) {
      if (word === "$ref") copy[word] = this.#refer(String(value), tag, root);
      else if (SAME_VALUE.includes(word)) copy[word] = this.copy(value, tag, root);
      else if (INSIDE.includes(word)) copy[word] = inner(value);
      else if (BY_NAME.includes(word)) copy[word] = mapValues(value, inner);
      // An `if` or a `not` is kept exact, unless it has a reference, which would lose its target.
      else if (JSON.stringify([value]).includes('"$ref"')) continue;
      else if (!REQUIRING.includes(word) && !AT_ROOT.includes(word)) copy[word] = value;
    }
    // Without their required keys, several branches of a `oneOf` may fit.
    if (oneOf) copy.allOf = [copy.allOf ?? [], { anyOf: this.copy(oneOf, tag, root) }].flat();
    return orPlaceholder(tag === undefined ? copy : allowKey(copy, tag));
  }

  #refer(ref: string, tag: string | undefined, root: unknown): string {
    if (!ref.startsWith("#")) return ref;
    const target = follow(ref, root);
    let at = this.#targets.findIndex((known) => known.target === target && known.tag === tag);
    if (at < 0) {
      // Noted before it is copied, because it may refer to itself.
      at = this.#targets.push({ target, tag }) - 1;
      this.definitions[`schema${at}`] = this.copy(target, tag, root);
    }
    return `#/definitions/schema${at}`;
  }
}

/** The same schema, or a text with a `${…}` placeholder in it. */
export function orPlaceholder(schema: JsonSchema): JsonSchema {
  if (!["type", "enum", "const"].some((word) => word in schema)) return schema;
  const values = [schema.enum, schema.const].flat().map((value) => typeof value);
  const isText = [schema.type, values].flat().includes("string");
  // Editors read the description and the default from the outermost schema.
  const notes = Object.entries(schema).filter(([word]) =>
    ["description", "default"].includes(word),
  );
  return {
    ...Object.fromEntries(notes),
    anyOf: [schema, isText ? PLACEHOLDER : WHOLE_PLACEHOLDER],
  };
}

/** The same schema of an object, which may also have `key`. */
function allowKey(schema: JsonSchema, key: string): JsonSchema {
  const properties = { ...(schema.properties as object | undefined), [key]: {} };
  const names = schema.propertyNames && { anyOf: [{ const: key }, schema.propertyNames] };
  return { ...schema, properties, ...(!!names && { propertyNames: names }) };
}

function mapValues(record: unknown, change: (value: unknown) => unknown): JsonSchema {
  const entries = Object.entries(isPlainObject(record) ? record : {});
  return Object.fromEntries(entries.map(([name, value]) => [name, change(value)]));
}
