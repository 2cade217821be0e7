import type { Path } from "@muster/result";
import type { Review } from "../draft.js";
import { issueOf } from "../issues.js";
import { childrenOf, isContainer, isSamePath } from "../paths.js";
import { helpOf, withHelp } from "../reword.js";
import { warn } from "../warnings.js";
import type { Write } from "../write.js";
import { NOT_READ } from "./messages/advise.js";
import { optionKeysOf, type OptionKeys } from "./naming/option-keys.js";
import { fold, variableName, withoutScope } from "./naming/match-key.js";
import type { Env } from "./reading/variable.js";

/** Kubernetes adds these for every service, and a service may well be called `shop-db`. */
const SERVICE_NAME = /_SERVICE_(HOST|PORT)$|_SERVICE_PORT_|_PORT_\d+_(TCP|UDP|SCTP)/;
const SERVICE_PORT = /^\w+_PORT=(tcp|udp|sctp):\/\//;

const SET_IT = "You can set it with";

/** Gives the right name of a variable: for a required key that nobody set, and for a near miss. */
export function spellingHelp(prefix: string, env: Env): Review {
  const start = `${prefix}_`.toLowerCase();
  const unread = Object.keys(env)
    .filter((name) => name.toLowerCase().startsWith(start) && !name.startsWith(`${prefix}__`))
    .filter((name) => !SERVICE_NAME.test(name) && !SERVICE_PORT.test(`${name}=${env[name]}`))
    .sort();

  return ({ draft, name: plugin, writes, writersAt }, failures) => {
    if (!unread.length && !failures.length) return failures;
    const keys = optionKeysOf(draft, plugin);
    for (const name of unread) {
      const text = env[name];
      if (!text || typeof text !== "string") continue;
      const words = wordsAfter(withoutScope(plugin), name.slice(start.length).split(/_+/));
      const path = words?.length && unsetPath(words, keys, text);
      const meant = path && variableName(prefix, plugin, path, keys);
      // A variable that a file's placeholder reads is not ignored.
      const readsIt = ({ placeholders }: Write) => placeholders?.includes(name);
      if (!meant || [...draft.writes.values()].flat().some(readsIt)) continue;
      const message = `${name} is not read by envLayer. Did you mean ${meant}?`;
      warn(draft, [plugin, ...path], { message }, { source: name });
    }
    return failures.map((failure) => {
      const { path, source } = failure;
      if (!issueOf(failure) || source || !path.length || writersAt(path).length) return failure;
      // The help may name a variable already: one that is empty, or that of another `envLayer`.
      const isEmpty = writes.some((write) => write.isEmpty && isSamePath(write.path, path));
      if (isEmpty || helpOf(failure)?.includes(SET_IT)) return failure;
      const variable = variableName(prefix, plugin, path, keys);
      if (variable && env[`${variable}_FILE`]) return withHelp(failure, NOT_READ);
      return withHelp(failure, variable && `${SET_IT} ${variable}.`);
    });
  };
}

/** The path of known keys that the words spell, unless a layer gives that key this text anyway. */
function unsetPath(words: readonly string[], keys: OptionKeys, text: string): Path | undefined {
  if (!words.length) return isMadeFrom(keys.value, text) ? undefined : [];
  for (const key of [...keys.declared, ...keys.used]) {
    const rest = wordsAfter(key, words);
    const below = rest && unsetPath(rest, keys.at(key), text);
    if (below) return [key, ...below];
  }
  return undefined;
}

/** The words that are left, if the first few spell the key. */
function wordsAfter(key: string, words: readonly string[]): string[] | undefined {
  const wanted = fold(key);
  const last = words.findIndex((_, index) => fold(words.slice(0, index + 1).join("")) === wanted);
  return last < 0 ? undefined : words.slice(last + 1);
}

/** Whether a program or a placeholder could have made `value` from `text`, in one of the usual ways. */
function isMadeFrom(value: unknown, text: string): boolean {
  if (typeof value === "string") return value.trim() === text.trim();
  if (typeof value === "number") return value === Number.parseFloat(text);
  if (typeof value === "boolean") return value !== /^(false|0|no|off)$/i.test(text.trim());
  // There is no way to know how a URL or another instance was made.
  if (!isContainer(value)) return value !== undefined;
  const parts = childrenOf(value);
  if (!parts.length) return !/\w/.test(text);
  return parts.every(([, part]) => isContainer(part) || text.includes(String(part)));
}
