import { isPlainObject } from "@muster/internal";
import { childOf } from "../../paths.js";
import type { Shape } from "./json-schema.js";

/**
 * The shape of valibot schemas, which have no JSON Schema but are plain data. Without it, `BASE_URL`
 * would miss the key `baseURL`, and a schema that is not strict would drop the variable.
 */
export function valibotShapeOf(schemas: readonly unknown[]): Shape {
  const all = new Set(schemas);
  for (const schema of all) {
    for (const inner of ["wrapped", "options"].flatMap((word) => childOf(schema, word))) {
      all.add(inner);
    }
  }
  const nodes = [...all].filter(isPlainObject);
  return {
    keys: nodes.flatMap(({ entries }) => (isPlainObject(entries) ? Object.keys(entries) : [])),
    at: (key) =>
      valibotShapeOf(
        nodes.map(
          ({ entries, items, item, value, rest }) =>
            childOf(entries ?? items, key) ?? item ?? value ?? rest,
        ),
      ),
  };
}
