import { safely } from "@muster/internal";
import { MAX_VALUES } from "./budget.js";

/**
 * A Set's values or a Map's pairs, for which JSON would write `{}`. It stops one past the limit on
 * values, so that the cut gets its mark.
 */
export function contentsOf(value: unknown): unknown[] | undefined {
  return safely(() => {
    if (!(value instanceof Map || value instanceof Set)) return undefined;
    const contents: unknown[] = [];
    for (const item of value) if (contents.push(item) > MAX_VALUES) break;
    return contents;
  });
}
