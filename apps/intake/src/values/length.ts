import { isObject } from "./json.js";

/** Characters of a text (an emoji is one, not two), items of an array, keys of an object. */
export function lengthOf(value: unknown): number {
  if (typeof value === "string") {
    return value.length - (value.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
  }
  if (Array.isArray(value)) return value.length;
  return isObject(value) ? Object.keys(value).length : NaN;
}
