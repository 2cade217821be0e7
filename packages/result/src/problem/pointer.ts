import { safely } from "@muster/internal";
import { LONGEST_TEXT } from "../inspect/clip.js";
import type { Path } from "../inspect/failure.js";

/**
 * An RFC 6901 pointer in URI fragment form. One that would be too long ends at the last key that
 * fits. It then points at a parent of the value, whereas half a key would point at nothing.
 */
export function toPointer(path: Path): string {
  let pointer = "#";
  for (const key of path) {
    const token = String(key).replaceAll("~", "~0").replaceAll("/", "~1");
    // `encodeURI` throws on half a surrogate pair, and leaves "#" alone.
    const encoded = encodeURI(token.replace(/\p{Cs}/gu, "\ufffd")).replaceAll("#", "%23");
    if (pointer.length + 1 + encoded.length > LONGEST_TEXT) break;
    pointer += `/${encoded}`;
  }
  return pointer;
}

/** The path in a pointer of either form, `#/a/0` or `/a/0`. Empty if it is not a pointer. */
export function fromPointer(pointer: string): Path {
  const end = pointer.length > LONGEST_TEXT ? pointer.lastIndexOf("/", LONGEST_TEXT) : undefined;
  const kept = end === -1 ? "" : pointer.slice(0, end);
  const text = kept.startsWith("#") ? decode(kept.slice(1)) : kept;
  return text.startsWith("/") ? text.slice(1).split("/").map(toKey) : [];
}

function decode(fragment: string): string {
  // The sender may have put "#" before a pointer without encoding it.
  return safely(() => decodeURIComponent(fragment)) ?? fragment;
}

/** Gives a number only if it converts back to the same text, unlike "007" or twenty digits. */
function toKey(token: string): string | number {
  if (/^(0|[1-9]\d*)$/.test(token) && Number.isSafeInteger(Number(token))) return Number(token);
  return token.replaceAll("~1", "/").replaceAll("~0", "~");
}
