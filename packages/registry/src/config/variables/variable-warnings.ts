import type { Review } from "../draft.js";
import { valueAt } from "../paths.js";
import { warn } from "../warnings.js";
import { originOf } from "../write.js";
import { isVariable } from "./reading/variable.js";

const QUOTES = "is wrapped in double quotes, and they are kept";
const QUOTES_HELP = "Remove them. Unlike a shell, docker --env-file does not.";
const ENDING = "ends with a line ending, and it is kept";
const ENDING_HELP = "Remove it. It often comes from echo, or from a Windows file.";
const RENAMED_HELP = "To keep the spelling, give the key a default, or set the record as JSON.";

/** Warns of each variable in use whose text, or whose key in a record, is probably not as meant. */
export const VARIABLE_WARNINGS: Review = {
  warn({ name: plugin, writes, writersAt, verdict }, draft) {
    for (const variable of writes.filter(isVariable)) {
      const { name, path, value, renamed, isSecret } = variable;
      if (!writersAt(path).includes(variable)) continue;
      const report = (message: string, help: string): void =>
        warn(draft, [plugin, ...path], { message, help }, originOf(variable, path));
      if (renamed) report(`${name} ${renamed}`, RENAMED_HELP);
      // A schema that trims the text or makes a number of it does not use it as it is.
      const isChanged = "options" in verdict && valueAt(verdict.options, path) !== value;
      if (isSecret || isChanged || typeof value !== "string") continue;
      if (/^"[^"]*"$/.test(value)) report(`The text of ${name} ${QUOTES}`, QUOTES_HELP);
      if (/^[^\r\n]*(\r?\n|\r)$/.test(value)) report(`The text of ${name} ${ENDING}`, ENDING_HELP);
    }
  },
};
