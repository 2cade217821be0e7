import { ValidationError, type Failure } from "@muster/result";
import type { Draft } from "../../draft.js";
import { optionsOf } from "../../options-of.js";
import { isContainer, isSamePath, valueAt } from "../../paths.js";
import type { CheckedPlugin, Review } from "../../review.js";
import { withHelp } from "../../reword.js";
import { shapeOfPlugin } from "../naming/plugin-shape.js";
import { variableName, type KnownOptions } from "../naming/variable-name.js";

/** A review that names the variable for each required key that no layer has set. */
export function nameMissingKeys(draft: Draft, prefix: string): Review {
  const known = new Map<string, KnownOptions>();

  function explain(
    failure: Failure<Error>,
    { name, writes, writersAt }: CheckedPlugin,
  ): Failure<Error> {
    const { path, error, source } = failure;
    const isFromSchema = ValidationError.is(error) && error.issue && !source;
    if (!isFromSchema || !path.length || writersAt(path).length) return failure;
    // The help already names a variable that is set and empty.
    if (writes.some((write) => write.isEmpty && isSamePath(write.path, path))) return failure;

    const plugin = known.get(name) ?? {
      shape: shapeOfPlugin(draft.plugins, name),
      options: optionsOf(writes),
    };
    known.set(name, plugin);
    // `prepare` may report a path inside a text that it has parsed, which no variable can reach.
    const parents = path.map((_, depth) => valueAt(plugin.options, path.slice(0, depth)));
    if (parents.some((parent) => parent != null && !isContainer(parent))) return failure;
    const variable = variableName(prefix, name, path, plugin);
    return withHelp(failure, variable && `You can set it with ${variable}.`);
  }
  return { explain };
}
