// valibot puts the issues of all a union's branches in one list. Running each branch again would
// repeat the user's checks, so the list is divided by reading the union's definition.
import type { Path } from "../inspect/failure.js";
import { read } from "../inspect/read.js";
import type { Issue } from "./standard-schema.js";

/** The parts of a valibot schema that lead to the schemas inside it. */
export interface ValibotSchema {
  type?: string;
  wrapped?: ValibotSchema;
  getter?: () => ValibotSchema;
  pipe?: ValibotSchema[];
  options?: ValibotSchema[];
  entries?: Record<string, ValibotSchema>;
  items?: Record<string, ValibotSchema>;
  item?: ValibotSchema;
  value?: ValibotSchema;
}

/** Divides the issues of the union at `path`. Each branch reports in the order of its own keys. */
export function splitByBranch<One extends Issue>(
  issues: One[],
  schema: ValibotSchema | undefined,
  path: Path,
): [One[], ValibotSchema][] {
  let next = 0;
  const firstStep = (): unknown => issues[next]?.path?.[0];
  return (branchesAt(schema, path) ?? []).map((branch) => {
    const start = next;
    // A list, a record and a strict object also report on keys that only the input has.
    const given = branch.type === "object" ? {} : (read(firstStep(), "input") as object);
    for (const key of Object.keys({ ...branch.entries, ...given })) {
      // The issues under one key of one branch share the object that is their first step.
      const step = firstStep();
      while (step && firstStep() === step && String(read(step, "key")) === key) next++;
    }
    // A branch for another type has one issue, without a path.
    if (next === start && !firstStep()) next++;
    return [issues.slice(start, next), branch];
  });
}

/** The branches of the first union that `path` leads to. */
function branchesAt(schema: ValibotSchema | undefined, path: Path): ValibotSchema[] | undefined {
  if (!schema) return undefined;
  const { wrapped, getter, pipe = [], options = [], entries, items, item, value } = schema;
  const [key, ...rest] = path;
  if (key === undefined && schema.type === "union") return options;
  // A lazy schema that takes the input cannot be asked without it.
  const lazy = getter?.length === 0 ? getter() : undefined;
  const sameLevel = [wrapped, lazy, ...options, ...pipe.slice(1)];
  const found = sameLevel.map((inner) => branchesAt(inner, path)).find(Boolean);
  if (found || key === undefined) return found;
  return branchesAt((entries ?? items)?.[key] ?? item ?? value, rest);
}
