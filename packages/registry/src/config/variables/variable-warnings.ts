import type { Draft } from "../draft.js";
import { valueAt } from "../paths.js";
import type { CheckedPlugin } from "../review.js";
import { warn, type Wording } from "../warnings.js";
import { originOf } from "../write.js";
import { isVariable, type Variable } from "./reading/variable.js";

/** Warns of each variable in use whose text, or whose key in a record, is probably not as meant. */
export function warnOfVariables(draft: Draft, plugin: CheckedPlugin): void {
  const { name, writes, writersAt, verdict } = plugin;
  for (const variable of writes.filter(isVariable)) {
    const { path, value } = variable;
    if (!writersAt(path).includes(variable)) continue;
    // A schema that trims the text or makes a number of it does not use it as it is.
    const isUsedAsText = !("options" in verdict) || valueAt(verdict.options, path) === value;
    for (const wording of [isUsedAsText && strayCharacters(variable), variable.renamedKey]) {
      if (wording) warn(draft, [name, ...path], wording, originOf(variable, path));
    }
  }
}

function strayCharacters({ name, value, isSecret }: Variable): Wording | undefined {
  if (typeof value !== "string" || isSecret) return undefined;
  if (/^"[^"]*"$/.test(value)) {
    return {
      message: `The text of ${name} is wrapped in double quotes, and they are kept`,
      help: "Remove them. Unlike a shell, docker --env-file does not.",
    };
  }
  if (!/^[^\r\n]*(\r?\n|\r)$/.test(value)) return undefined;
  return {
    message: `The text of ${name} ends with a line ending, and it is kept`,
    help: "Remove it. It often comes from echo, or from a file with Windows line endings.",
  };
}
