import { expectFunction, ignoreRejection, misuse } from "@muster/internal";
import type { Node } from "../define/node.js";

/** Throws a TypeError unless a `balance` of these members can have this `key`. */
export function expectKeyed(key: unknown, members: readonly Node[]): void {
  expectFunction("key", key);
  const seen = new Set<string>();
  for (const { name } of members) {
    if (seen.has(name)) {
      throw new TypeError(`Expected the members' names to differ with a key, got "${name}" twice`);
    }
    seen.add(name);
  }
}

/** Accepts only a string. If converted to text, all missing ids would be one key, on one member. */
export function keyOf(key: (input: never) => unknown, input: unknown): string {
  const text = key(input as never);
  if (typeof text === "string") return text;
  ignoreRejection(text);
  throw misuse("what key returns", "a string", text);
}
