import { isPlainObject } from "@muster/internal";
import { ValidationError, type Failure } from "@muster/result";
import type { Draft } from "../draft.js";
import { addFile, type FileContent } from "../files/add-file.js";
import type { Offsets } from "../files/positions.js";
import { childOf, valueAt } from "../paths.js";
import { namesOfPlugins } from "../plugin-names.js";
import type { CheckedPlugin } from "../review.js";
import { withHelp } from "../reword.js";
import { addReview } from "../sources.js";
import { earlierOptions, isVariable } from "../variables/reading/variable.js";
import type { Locate } from "../write.js";

/** Adds a YAML file to the draft, without its `x-` sections and its keys that set nothing. */
export function addYaml(draft: Draft, content: FileContent): void {
  const plugins = new Set(namesOfPlugins(draft.plugins));
  const sections = Object.entries(content.values)
    .filter(([name, value]) => value !== undefined && (!name.startsWith("x-") || plugins.has(name)))
    .map(([name, value]): [string, unknown] => {
      const offsets = content.offsets?.children?.get(name);
      if (offsets?.value === undefined) return [name, draft.settings.get(name)?.isOn ?? true];
      return [name, withoutEmptyKeys(value, offsets, earlierOptions(draft, name))];
    });
  const locates = addFile(draft, { ...content, values: Object.fromEntries(sections) });
  addReview(draft, { explain: (failure, plugin) => adviseQuotes(failure, plugin, locates) });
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
function adviseQuotes(
  failure: Failure<Error>,
  { writersAt }: CheckedPlugin,
  locates: ReadonlySet<Locate | undefined>,
): Failure<Error> {
  const { error, path } = failure;
  if (!ValidationError.is(error) || !wantsText(error)) return failure;
  const [write] = writersAt(path);
  if (!write || !locates.has(write.locate) || isVariable(write)) return failure;
  const type = typeof valueAt(write.value, path);
  if (type !== "number" && type !== "boolean") return failure;
  return withHelp(failure, `YAML reads this as a ${type}. Put it in quotes to make it text.`);
}

function wantsText({ issue }: ValidationError): boolean {
  // As zod and valibot say it, and as arktype does.
  return issue?.expected === "string" || issue?.expected === "a string";
}
