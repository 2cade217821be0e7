import { suggest } from "@muster/internal";
import type { Failure, Path } from "@muster/result";
import { quoteSome } from "../../keys/quote.js";
import { schemaOf, type CheckedPlugin } from "../draft.js";
import { issueOf, refusedKeysOf } from "../issues.js";
import { valueAt } from "../paths.js";
import { withHelp } from "../reword.js";
import { hasDefinition, keysAt } from "../schema-definition.js";
import { toMistake } from "../warnings.js";

const NO_SPACE = { message: "A key has no value", help: "Put a space after its colon." };

/** Adds help for the slips that are made in a file: a misspelt key, or missing quotes or a space. */
export function withFileHelp(failure: Failure<Error>, plugin: CheckedPlugin): Failure<Error> {
  const keys = refusedKeysOf(failure);
  // YAML reads `{ password:hunter2 }` as one key without a value, so that key must not be shown.
  const joined = keys.find((key) => /:/.test(`${key.at(-1)}`) && givenAt(key, plugin) === null);
  if (joined) return { ...failure, path: joined.slice(0, -1), error: toMistake(NO_SPACE) };
  const meant = keys.flatMap((key) => nearestKey(key, plugin) ?? []);
  if (meant.length) return withHelp(failure, `Did you mean ${quoteSome(meant, " and ")}?`);

  // "string" is how zod and valibot say it, and "a string" is arktype's.
  const wantsText = /^(a )?string$/.test(String(issueOf(failure)?.expected));
  const type = typeof givenAt(failure.path, plugin);
  if (!wantsText || (type !== "number" && type !== "boolean")) return failure;
  return withHelp(failure, `This is read as a ${type}. Put it in quotes to make it text.`);
}

/** The value at a path, unless a placeholder gave it. */
function givenAt(path: Path, { writersAt }: CheckedPlugin): unknown {
  const [write] = writersAt(path);
  return write?.placeholders ? undefined : valueAt(write?.value, path);
}

function nearestKey(path: Path, { draft, name }: CheckedPlugin): string | undefined {
  const schema = schemaOf(draft, name);
  const known = hasDefinition(schema) ? keysAt(schema, path.slice(0, -1)) : [];
  const key = String(path.at(-1));
  // valibot refuses a missing key in the same way, and a union may have the key in another branch.
  return known.includes(key) ? undefined : suggest(key, known);
}
