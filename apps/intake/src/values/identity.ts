import type { FieldType } from "../contracts/field-type.js";
import { toJson } from "./json.js";

/** A primitive that is the same for equal values of a type. */
export function keyOf(type: FieldType, value: unknown): unknown {
  if (type.key) return type.key(value);
  // The prefix keeps an object apart from a string that spells it.
  return typeof value === "object" ? `\0${toJson(value, true)}` : value;
}

/** A `Map` throws at twice this size. */
const KEYS_PER_MAP = 2 ** 23;

/** Remembers the row in which each key first came. */
export class FirstRows {
  #newest = new Map<unknown, number>();
  readonly #maps = [this.#newest];

  /** The earlier row with this key, if there is one. */
  claim(key: unknown, row: number): number | undefined {
    for (const map of this.#maps) {
      const first = map.get(key);
      if (first !== undefined) return first;
    }
    if (this.#newest.size === KEYS_PER_MAP)
      this.#maps.push((this.#newest = new Map<unknown, number>()));
    // A cell may be a view into a whole piece of the file. This copy lets go of the piece.
    this.#newest.set(typeof key === "string" ? ` ${key}`.slice(1) : key, row);
    return undefined;
  }
}
