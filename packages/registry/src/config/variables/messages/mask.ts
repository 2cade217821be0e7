import { ValidationError, type Failure } from "@muster/result";
import { isContainer, isWithin } from "../../paths.js";
import { reword } from "../../reword.js";
import type { Variable } from "../reading/variable.js";

// These words come before a value in valibot's, arktype's and most other messages.
/** Text or an object may be escaped or cut short, so everything from its first character on is masked. */
const QUOTED = /(?<=\b(?:received|was|got):? )["'[{].*/is;
const BARE = /(?<=\b(?:received|was|got):? )(?:-?\d(?:[\w.+-]*\w)?|true\b|false\b)/gi;

/** Whether the text begins as an object or a list does, valid JSON or not. */
export function looksStructured({ value }: Variable): boolean {
  return /^\s*[[{]/.test(value);
}

/**
 * A schema's message without the values that it quotes, for use in a message of ours. A password
 * must not show because it was tried as a number, or because the JSON around it was tried as text.
 */
export function mask(message: string, variable: Variable): string {
  const { value, json, path } = variable;
  let masked = message.replace(QUOTED, (quoted) => {
    // A strict schema refuses a misspelt key with the same words.
    if (path.some((key) => quoted === JSON.stringify(key))) return quoted;
    return quoted.endsWith(")") ? "…)" : "…";
  });
  masked = masked.replace(BARE, "…");
  if (looksStructured(variable)) {
    const start = escapings(value.slice(0, 4)).map(toPattern).join("|");
    masked = masked.replace(new RegExp(`["']?(?:${start}).*`, "s"), "…");
  }
  // Anywhere else, a short value could also be a limit, as in "at least 1".
  const forms = [value, ...leavesOf(json)].flatMap(escapings).filter((form) => form.length > 3);
  return forms
    .filter((form) => masked.includes(form))
    .reduce(
      (text, form) => text.replace(new RegExp(`(?<!\\w)${toPattern(form)}(?!\\w)`, "g"), "…"),
      masked,
    );
}

/** A schema's refusal without the text of any secret's file that it may be about. */
export function maskSecrets(failure: Failure<Error>, secrets: readonly Variable[]): Failure<Error> {
  const { path, error } = failure;
  if (!ValidationError.is(error)) return failure;
  const message = secrets
    .filter((secret) => isWithin(path, secret.path) || isWithin(secret.path, path))
    .reduce(mask, error.message);
  return message === error.message ? failure : { ...failure, error: reword(error, message) };
}

function leavesOf(json: unknown): string[] {
  if (isContainer(json)) return Object.values(json).flatMap(leavesOf);
  return typeof json === "string" || typeof json === "number" ? [String(json)] : [];
}

function escapings(text: string): string[] {
  return [text, JSON.stringify(text).slice(1, -1)];
}

function toPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
