import { safely, suggest } from "@muster/internal";
import type { Path } from "@muster/result";
import { quote } from "../keys/quote.js";
import type { Configurable } from "../options/check-options.js";
import type { Draft } from "./draft.js";
import type { Verdict } from "./examine.js";
import { childrenOf } from "./paths.js";
import { definitionOf, fieldsOf, hasDefinition, innerOf, schemaAt } from "./schema-definition.js";
import type { Definition } from "./schema-definition.js";
import { warn } from "./warnings.js";

/**
 * Warns of each key in a plugin's options that a zod or valibot object drops. It reads the schema's
 * definition, because comparing input with output would also blame every transform. It stops at
 * whatever may use the key after all: a preprocess, a union, or a lazy or custom schema.
 */
export function warnOfDroppedKeys(draft: Draft, plugin: Configurable, verdict: Verdict): void {
  const { key: name, schema: root } = plugin;
  function visit(schema: unknown, value: unknown, path: Path): void {
    if (!schema) return;
    const definition = definitionOf(schema);
    // A wrapper has no keys of its own, so the loop below finds nothing in it.
    visit(innerOf(definition), value, path);
    const known = dropsUnknownKeys(definition) && fieldsOf(definition);
    for (const [key, child] of childrenOf(value)) {
      if (child === undefined) continue;
      if (known && typeof key === "string" && !Object.hasOwn(known, key)) {
        report(path, key, child, known);
      } else visit(schemaAt(definition, key), child, [...path, key]);
    }
  }

  function report(path: Path, key: string, value: unknown, known: object): void {
    const origin = verdict.originOfKey?.([...path, key]);
    const ignored = "is not in the schema, and is ignored";
    const nearest = suggest(key, Object.keys(known));
    const message = `${quote(key)} ${ignored}${nearest ? `. Did you mean ${quote(nearest)}?` : ""}`;
    // YAML reads `{ password:hunter2 }` as one key without a value, so that key is not shown.
    if (value !== null) warn(draft, [name, ...path, key], { message }, origin);
    else warn(draft, [name, ...path], { message: `A key without a value ${ignored}` }, origin);
  }

  const { input = draft.settings.get(name)?.options } = verdict;
  // A getter that the schema never reads may throw. Looking for warnings must not fail a check.
  if (hasDefinition(root)) safely(() => visit(root, input, []));
}

/** Whether this is an object that accepts keys it does not have, and leaves them out of its output. */
function dropsUnknownKeys({ type, unknownKeys, catchall }: Definition): boolean {
  if (type === "object") return !catchall;
  return unknownKeys === "strip" && definitionOf(catchall).typeName === "ZodNever";
}
