import type { Path } from "@muster/result";
import { childOf } from "../../paths.js";
import { camelCase } from "./match-key.js";
import { withoutScope } from "./match-plugin.js";
import type { Shape } from "./shape.js";

/** What is known of the keys at one place in a plugin's options. */
export interface KnownOptions {
  readonly shape: Shape;
  readonly options: unknown;
}

/** The variable that sets a key, such as `SHOP__DB__POOL_SIZE`, if a shell could set one. */
export function variableName(
  prefix: string,
  plugin: string,
  path: Path,
  { shape, options }: KnownOptions,
): string | undefined {
  const parts = [upperSnakeCase(withoutScope(plugin))];
  for (const key of path) {
    const [exact, usual] = [String(key), upperSnakeCase(String(key))];
    const isKnown = shape.keys.includes(exact) || childOf(options, key) !== undefined;
    // A key that is not known is made from the variable's name, which must then give it back.
    parts.push(isKnown ? usual : ([usual, exact].find((part) => camelCase(part) === exact) ?? ""));
    [shape, options] = [shape.at(key), childOf(options, key)];
  }
  const isUsable = parts.every((part) => /^[a-z\d]+(_[a-z\d]+)*$/i.test(part));
  return isUsable ? [prefix, ...parts].join("__") : undefined;
}

function upperSnakeCase(key: string): string {
  return key
    .replace(/(?<=[a-z\d])(?=[A-Z])|[-_]+/g, "_")
    .replace(/^_|_$/g, "")
    .toUpperCase();
}
