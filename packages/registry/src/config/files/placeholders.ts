import type { Path } from "@muster/result";
import type { Draft, Review } from "../draft.js";
import { childrenOf, isContainer } from "../paths.js";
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

/**
 * Adds what a file says of one plugin, with its placeholders expanded. A value that is one
 * placeholder is left out at first, and then added as a variable, which may be text or JSON.
 */
export function addExpanded(draft: Draft, plugin: string, file: Write, env: Env): void {
  const { source, locate } = file;
  const later: Write[] = [];

  const value = mapPlaceholders(file.value, (given, path) => {
    const [text, unset] = expand(given, env);
    const name = nameOfPlaceholder(given);
    const write = { source, path, locate, value: text };
    if (given.match(TOKEN)?.includes("${")) {
      const error = toMistake(MALFORMED);
      draft.failures.push({ path: [plugin, ...path], error, ...originOf(file, path) });
      later.push(brokenWrite(write));
    } else if (unset) later.push(brokenWrite(write, { message: unset, help: HOW_TO_WRITE }));
    else if (name === undefined) return text;
    else if (!path.length && (text === "true" || text === "false")) return text === "true";
    else later.push(toVariable(UPPER_CASE.test(name) ? name : "a placeholder", write));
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

/** Expands each placeholder once. `unset` is a sentence for each variable that has no value. */
function expand(given: string, env: Env): [text: string, unset: string] {
  const unset = new Set<string>();
  const text = given.replace(TOKEN, (_, name?: string, fallback?: string) => {
    if (name === undefined) return "${";
    const value = env[name];
    if (value && typeof value === "string") return value;
    const subject = UPPER_CASE.test(name) ? name : "A placeholder's variable";
    if (fallback === undefined) unset.add(`${subject} is not set, or is empty`);
    return fallback ?? "";
  });
  return [text, [...unset].join(". ")];
}

/** The variable's name, if the whole text is one placeholder. */
function nameOfPlaceholder(text: string): string | undefined {
  const [first] = text.matchAll(TOKEN);
  return first?.[0] === text ? first[1] : undefined;
}

/** Warns of each value in use that is one upper-case placeholder, in the file with these `locates`. */
export function placeholderWarnings(locates: ReadonlySet<unknown>): Review {
  const help = "To expand placeholders, give the layer { env: process.env }.";
  return {
    warn({ name: plugin, writes, writersAt }, draft) {
      for (const write of writes.filter(({ locate }) => locates.has(locate))) {
        mapPlaceholders(write.value, (text, path) => {
          const name = nameOfPlaceholder(text) ?? "";
          if (!UPPER_CASE.test(name) || !writersAt(path).includes(write)) return;
          const message = `The placeholder for ${name} is used as plain text`;
          warn(draft, [plugin, ...path], { message, help }, originOf(write, path));
        });
      }
    },
  };
}

/** Replaces each text that has a `${`. Objects and lists are copied, and never changed. */
function mapPlaceholders(root: unknown, replace: (text: string, path: Path) => unknown): unknown {
  // The user's parser may give an object that contains itself.
  const parents = new Set<unknown>();

  function visit(value: unknown, path: Path): unknown {
    if (typeof value === "string" && value.includes("${")) return replace(value, path);
    if (!isContainer(value) || parents.has(value)) return value;
    parents.add(value);
    const children = childrenOf(value).map(([key, child]) => [key, visit(child, [...path, key])]);
    parents.delete(value);
    return Array.isArray(value) ? children.map(([, child]) => child) : Object.fromEntries(children);
  }
  return visit(root, []);
}
