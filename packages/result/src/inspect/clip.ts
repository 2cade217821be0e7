/** The greatest length of a string that we show or send, including its final "…". */
export const LONGEST_TEXT = 16_000;

/** Cuts `text` to `length`, ending it with "…". It never splits a surrogate pair. */
export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}
