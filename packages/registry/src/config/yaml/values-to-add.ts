import { isPlainObject } from "@muster/internal";
import { ValidationError } from "@muster/result";
import { namesOfPlugins, type Draft, type Review } from "../draft.js";
import type { Parsed } from "../files/parsed.js";
import type { Offsets } from "../files/positions.js";
import { childOf, valueAt } from "../paths.js";
import { withHelp } from "../reword.js";
import { addReview } from "../sources.js";
import { earlierOptions, isVariable } from "../variables/reading/variable.js";

/** A YAML file's values, without its `x-` sections and its keys that set nothing. */
export function valuesToAdd(
  draft: Draft,
  file: Parsed,
  locates: ReadonlySet<unknown>,
): Parsed["values"] {
  addReview(draft, quotingHelp(locates));
  const plugins = new Set(namesOfPlugins(draft.plugins));
  const sections = Object.entries(file.values)
    .filter(([name, value]) => value !== undefined && (!name.startsWith("x-") || plugins.has(name)))
    .map(([name, value]): [string, unknown] => {
      const offsets = file.offsets?.children?.get(name);
      if (offsets?.value === undefined) return [name, draft.settings.get(name)?.isOn ?? true];
      return [name, withoutEmptyKeys(value, offsets, earlierOptions(draft, name))];
    });
  return Object.fromEntries(sections);
}

/** A key with no value is often a section whose keys are commented out. Null would wipe the object. */
function withoutEmptyKeys(value: unknown, offsets: Offsets | undefined, earlier: unknown): unknown {
  if (!isPlainObject(earlier)) return value;
  if (offsets?.value === undefined) return undefined;
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [
      key,
      withoutEmptyKeys(child, offsets.children?.get(key), childOf(earlier, key)),
    ]),
  );
}

/** YAML reads `password: 1234` as a number, and `answer: true` as a boolean. */
function quotingHelp(locates: ReadonlySet<unknown>): Review {
  return {
    explain(failure, { writersAt }) {
      const { error, path } = failure;
      // "string" is how zod and valibot say it, and "a string" is arktype's.
      const expected = ValidationError.is(error) && error.issue?.expected;
      const [write] = expected === "string" || expected === "a string" ? writersAt(path) : [];
      if (!write || !locates.has(write.locate) || isVariable(write)) return failure;
      const type = typeof valueAt(write.value, path);
      if (type !== "number" && type !== "boolean") return failure;
      return withHelp(failure, `YAML reads this as a ${type}. Put it in quotes to make it text.`);
    },
  };
}
