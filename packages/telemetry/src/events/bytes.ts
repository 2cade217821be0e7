// Sentry's limits are in bytes of JSON, where one character can take up to six.

const encoder = /* @__PURE__ */ new TextEncoder();

/** The size of `value` as JSON in UTF-8. */
export function bytesOf(value: unknown): number {
  return encoder.encode(JSON.stringify(value)).length;
}

/** `text`, or as much of its start as fits in about `most` bytes, followed by an ellipsis. */
export function clip(text: string, most: number): string {
  if (bytesOf(text) <= most) return text;
  let kept = text.slice(0, most);
  for (let size = bytesOf(kept); size > most; size = bytesOf(kept)) {
    kept = kept.slice(0, Math.floor((kept.length * most) / size));
  }
  // The cut may have split a surrogate pair.
  return `${kept.replace(/\p{Cs}$/u, "")}…`;
}
