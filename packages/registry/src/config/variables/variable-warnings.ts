import type { Draft } from "../draft.js";
import type { Verdict } from "../examine.js";
import { valueAt } from "../paths.js";
import { warn } from "../warnings.js";
import { originOf } from "../write.js";
import type { Variable } from "./reading/variable.js";

const QUOTES = "is wrapped in double quotes, and they are kept";
const QUOTES_HELP = "Remove them. Unlike a shell, docker --env-file does not.";
const ENDING = "ends with a line ending, and it is kept";
const ENDING_HELP = "Remove it. It often comes from echo, or from a Windows file.";
const RENAMED_HELP = "To keep the spelling, give the key a default, or set the record as JSON.";

/** Warns if a variable's text, or its key in a record, is probably not as meant. */
export function warnOfVariable(
  draft: Draft,
  plugin: string,
  variable: Variable,
  verdict: Verdict,
): void {
  const { name, path, value, renamed, isSecret } = variable;
  const report = (message: string, help: string): void =>
    warn(draft, [plugin, ...path], { message, help }, originOf(variable, path));
  if (renamed) report(`${name} ${renamed}`, RENAMED_HELP);
  // Text that was read as JSON, or that the schema trims, is not used as it is.
  const used = valueAt("options" in verdict ? verdict.options : verdict.input, path);
  if (isSecret || used !== value || typeof value !== "string") return;
  if (/^"[^"]*"$/.test(value)) report(`The text of ${name} ${QUOTES}`, QUOTES_HELP);
  if (/^[^\r\n]*(\r?\n|\r)$/.test(value)) report(`The text of ${name} ${ENDING}`, ENDING_HELP);
}
