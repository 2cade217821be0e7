import type { Path } from "@muster/result";
import type { Draft, Review } from "../draft.js";
import { leavesOf } from "../paths.js";
import { optionsOf } from "../provenance.js";
import { brokenWrite } from "../variables/broken.js";
import { useVariables } from "../variables/examine-variables.js";
import { toVariable, type Env } from "../variables/reading/variable.js";
import { toMistake, warn } from "../warnings.js";
import { originOf, type Write } from "../write.js";

/** An escape; a placeholder, with its name and its default; or a `${` that begins neither. */
const TOKEN = /\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-((?:(?!\$\{)[^}])*))?\})?/g;
/** Only such a name is shown in a message. Any other may be a part of a password. */
const UPPER_CASE = /^_*[A-Z][A-Z\d_]*$/;

const HOW_TO_WRITE =
  "Write ${NAME}, or ${NAME:-default} for a default. For a literal ${, write $${.";
const MALFORMED = { message: "A ${ in this value begins no placeholder", help: HOW_TO_WRITE };
const HOW_TO_SET = "Set it, or give a default: ${NAME:-default}. For a literal ${, write $${.";

/** Adds what a file says of one plugin. Each text that has a placeholder gets a write of its own. */
export function addExpanded(draft: Draft, plugin: string, file: Write, env: Env): void {
  const { source, locate } = file;
  const writes = textsToExpand(file).map(([path, text]) => {
    if (!text.match(TOKEN)?.includes("${")) return expand({ source, path, locate }, text, env);
    const error = toMistake(MALFORMED);
    draft.failures.push({ path: [plugin, ...path], error, ...originOf(file, path) });
    return brokenWrite({ ...file, path });
  });
  const whole = writes.find(({ path }) => !path.length)?.value;
  if (whole === "true" || whole === "false") {
    draft.add({ [plugin]: whole === "true" }, "", source, locate);
    return;
  }
  // An empty object holds each key's place, and keeps an earlier object for JSON to merge with.
  const rest = optionsOf([file, ...writes.map((write) => ({ ...write, value: {} }))]);
  draft.add({ [plugin]: rest }, "", source, locate);
  for (const write of writes) draft.record(plugin, write);
  if (writes.length) useVariables(draft);
}

/** Expands each placeholder once. A text that is one placeholder gives a variable, which may be JSON. */
function expand(place: Omit<Write, "value">, given: string, env: Env): Write {
  const placeholders: string[] = [];
  const unset = new Set<string>();
  const value = given.replace(TOKEN, (_, name?: string, fallback?: string) => {
    if (name === undefined) return "${";
    placeholders.push(name);
    const text = env[name];
    if (text && typeof text === "string") return text;
    const subject = UPPER_CASE.test(name) ? name : "A placeholder's variable";
    if (fallback === undefined) unset.add(`${subject} is not set, or is empty`);
    return fallback ?? "";
  });
  const write = { ...place, placeholders, value };
  if (unset.size) return brokenWrite(write, { message: [...unset].join(". "), help: HOW_TO_SET });
  const name = nameOfPlaceholder(given);
  return name ? toVariable(UPPER_CASE.test(name) ? name : "a placeholder", write) : write;
}

/** Warns of each value in use that is one upper-case placeholder, in a file that has no `env`. */
export const warnOfPlaceholders: Review = ({ draft, name, writes, writersAt }, failures) => {
  const help = "To expand placeholders, give the layer { env: process.env }.";
  for (const write of writes.filter((one) => draft.warnings && one.locate && !one.placeholders)) {
    for (const [path, text] of textsToExpand(write)) {
      const variable = nameOfPlaceholder(text) ?? "";
      if (!UPPER_CASE.test(variable) || !writersAt(path).includes(write)) continue;
      const message = `The placeholder for ${variable} is used as plain text`;
      warn(draft, [name, ...path], { message, help }, originOf(write, path));
    }
  }
  return failures;
};

function textsToExpand({ value }: Write): [Path, string][] {
  return leavesOf(value).filter(
    (leaf): leaf is [Path, string] => typeof leaf[1] === "string" && leaf[1].includes("${"),
  );
}

/** The variable's name, if the whole text is one placeholder. */
function nameOfPlaceholder(text: string): string | undefined {
  const [first] = text.matchAll(TOKEN);
  return first?.[0] === text ? first[1] : undefined;
}
