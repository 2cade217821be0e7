import { ValidationError, type Failure } from "@muster/result";
import { maskQuoted } from "../../mask-quoted.js";
import { isContainer, isWithin } from "../../paths.js";
import { reword } from "../../reword.js";
import type { Variable } from "../reading/variable.js";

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
  let masked = maskQuoted(message, path);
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
  const near = secrets.filter(
    (secret) => isWithin(path, secret.path) || isWithin(secret.path, path),
  );
  const [message = "", help] = [error.message, error.help].map(
    (text) => text && near.reduce(mask, text),
  );
  return near.length ? { ...failure, error: reword(error, message, help) } : failure;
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
