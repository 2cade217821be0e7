import type { Failure } from "@muster/result";
import { maskQuoted } from "../../mask-quoted.js";
import { isWithin, leavesOf } from "../../paths.js";
import { helpOf, reword } from "../../reword.js";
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
  const leaves = leavesOf(json).flatMap(([, leaf]) =>
    typeof leaf === "string" || typeof leaf === "number" ? String(leaf) : [],
  );
  // Anywhere else, a short value could also be a limit, as in "at least 1".
  const forms = [value, ...leaves].flatMap(escapings).filter((form) => form.length > 3);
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
  const near = secrets.filter((one) => isWithin(path, one.path) || isWithin(one.path, path));
  if (!near.length) return failure;
  const help = near.reduce(mask, helpOf(failure) ?? "") || undefined;
  return reword(failure, { message: near.reduce(mask, error.message), help });
}

function escapings(text: string): string[] {
  return [text, JSON.stringify(text).slice(1, -1)];
}

function toPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
