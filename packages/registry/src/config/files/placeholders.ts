import type { Path } from "@muster/result";
import type { Draft } from "../draft.js";
import { childrenOf, isContainer } from "../paths.js";
import type { CheckedPlugin } from "../review.js";
import { brokenWrite } from "../variables/broken.js";
import type { Env } from "../variables/env.js";
import { useVariables } from "../variables/examine-variables.js";
import { toVariable } from "../variables/reading/variable.js";
import { toMistake, warn, type Wording } from "../warnings.js";
import { originOf, type Locate, type Write } from "../write.js";
import { expand, isUpperCase, nameOfPlaceholder } from "./expand.js";

const HOW_TO_WRITE =
  "Write ${NAME}, or ${NAME:-default} for a default. For a literal ${, write $${.";
const MALFORMED = { message: "A ${ in this value begins no placeholder", help: HOW_TO_WRITE };

/**
 * Adds what a file says of one plugin, with its placeholders expanded. A value that is one
 * placeholder is left out at first, and then added as a variable, which may be text or JSON.
 */
export function addExpanded(draft: Draft, plugin: string, file: Write, env: Env): void {
  const { source, locate } = file;
  const later: Write[] = [];

  const value = mapPlaceholders(file.value, (given, path) => {
    const { text, isMalformed, unset } = expand(given, env);
    const name = nameOfPlaceholder(given);
    const write = { source, path, locate, value: text };
    if (isMalformed) {
      const error = toMistake(MALFORMED);
      draft.failures.push({ path: [plugin, ...path], error, ...originOf(file, path) });
      later.push(brokenWrite(write));
    } else if (unset.length) later.push(brokenWrite(write, describeUnset(unset)));
    else if (name === undefined) return text;
    else if (!path.length && (text === "true" || text === "false")) return text === "true";
    else later.push(toVariable(isUpperCase(name) ? name : "a placeholder", write));
    return undefined;
  });

  if (later.length) {
    useVariables(draft);
    // Without its placeholders, the value may set nothing, and would then leave the plugin off.
    draft.add({ [plugin]: true }, "", source, locate);
  }
  draft.add({ [plugin]: value }, "", source, locate);
  for (const write of later) draft.record(plugin, write);
}

function describeUnset(names: readonly string[]): Wording {
  const subjects = new Set(
    names.map((name) => (isUpperCase(name) ? name : "A placeholder's variable")),
  );
  const sentences = [...subjects].map((subject) => `${subject} is not set, or is empty`);
  return { message: sentences.join(". "), help: HOW_TO_WRITE };
}

/** Warns of each value in use that is one upper-case placeholder, in the file with these `locates`. */
export function warnOfPlaceholders(
  draft: Draft,
  { name: plugin, writes, writersAt }: CheckedPlugin,
  locates: ReadonlySet<Locate | undefined>,
): void {
  for (const write of writes.filter(({ locate }) => locates.has(locate))) {
    mapPlaceholders(write.value, (text, path) => {
      const name = nameOfPlaceholder(text);
      if (name && isUpperCase(name) && writersAt(path).includes(write)) {
        const message = `The placeholder for ${name} is used as plain text`;
        const help = "To expand placeholders, give the layer { env: process.env }.";
        warn(draft, [plugin, ...path], { message, help }, originOf(write, path));
      }
      return text;
    });
  }
}

/** Replaces each text that has a `${`. An object or a list is copied only if it changes. */
function mapPlaceholders(root: unknown, replace: (text: string, path: Path) => unknown): unknown {
  // The user's parser may give an object that contains itself.
  const parents = new Set<unknown>();

  function visit(value: unknown, path: Path): unknown {
    if (typeof value === "string" && value.includes("${")) return replace(value, path);
    if (!isContainer(value) || parents.has(value)) return value;
    parents.add(value);
    const children = childrenOf(value).map(
      ([key, child]) => [key, visit(child, [...path, key])] as const,
    );
    parents.delete(value);
    if (children.every(([key, child]) => Object.is(child, value[key]))) return value;
    return Array.isArray(value) ? children.map(([, child]) => child) : Object.fromEntries(children);
  }
  return visit(root, []);
}
