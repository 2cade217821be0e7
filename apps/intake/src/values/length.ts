import { isObject } from "./json.js";

/** Characters of a text (an emoji is one, not two), items of an array, keys of an object. */
export function lengthOf(value: unknown): number {
  if (typeof value === "string") {
    let length = value.length;
    for (let at = 0; at < value.length; at++) if ((value.codePointAt(at) ?? 0) > 0xffff) length--;
    return length;
  }
  if (Array.isArray(value)) return value.length;
  return isObject(value) ? Object.keys(value).length : NaN;
}
