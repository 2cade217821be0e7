import { toJson } from "./json.js";

const LONGEST = 60;

/** A value for a message: quoted, short, and with nothing in it that a terminal would obey. */
export function show(value: unknown): string {
  const text = toJson(typeof value === "string" ? value.slice(0, 2 * LONGEST) : value);
  const shown = Array.from(text.slice(0, 2 * LONGEST))
    .slice(0, LONGEST)
    .join("");
  return escapeInvisible(shown.length < text.length ? `${shown}…` : shown);
}

/** Escapes, in JSON text, the controls and direction marks that `JSON.stringify` lets through. */
export function escapeInvisible(json: string): string {
  return json.replace(
    /[\u007f-\u009f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The first few of a list, and how many are left. */
export function showSome(values: readonly unknown[]): string {
  const shown = values.slice(0, 8).map(show).join(", ");
  return values.length > 8 ? `${shown} and ${values.length - 8} more` : shown;
}

/** `1 row`, `1,200 rows`. */
export function count(amount: number, noun: string): string {
  // By hand, since loading a locale shows in the time of a short run.
  const digits = String(amount).replace(/\B(?=(?:\d{3})+$)/g, ",");
  return `${digits} ${noun}${amount === 1 ? "" : "s"}`;
}
