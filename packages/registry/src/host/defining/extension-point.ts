import { expectKnownKeys, expectName, hasBrand, misuse } from "@muster/internal";

const BRAND = /* @__PURE__ */ Symbol.for("muster.extensionPoint");

/** One value in an extension point's list, and the plugin that added it. */
export interface Contribution<Value> {
  readonly plugin: string;
  readonly value: Value;
}

/** Names a list that some plugins add to and others need. From {@link extensionPoint}. */
export interface ExtensionPoint<Value> {
  readonly name: string;
  /** Only a type: the list comes from `needs` or `app.get`. */
  readonly "~value": readonly Contribution<Value>[];
  /** Only a type: values come from `extend`. */
  readonly "~accepts": (value: Value) => void;
}

/** Any extension point. An alias, which a user's declaration files can spell out without importing it. */
export type AnyPoint = Pick<ExtensionPoint<never>, "name" | "~accepts">;

/** The options of {@link extensionPoint}. */
export interface ExtensionPointOptions {
  /**
   * How values with the same `order` are sorted. With `"config"`, by where the config last names each
   * plugin, so that users choose the order. Variables do not count, and plugins that the config does
   * not name come first, by name. The point that the reader holds decides. Default `"name"`.
   */
  sort?: "name" | "config" | undefined;
}

/**
 * A list that plugins add to. Whoever needs it starts after all that extend it, and stops before them.
 *
 * The list is frozen, and empty if nobody adds to it. It is sorted by `order`, then by plugin name or
 * as `sort` says, then by call. If a plugin that extends the point does not start, whoever needs the
 * point is skipped, unless that plugin is optional: then only its values are dropped.
 *
 * Two points with one name are the same point. A plugin with that name is unrelated.
 *
 * @param options A number is ignored, so that `names.map(extensionPoint)` works.
 *
 * @example
 * ```ts
 * const routes = extensionPoint<Route>("routes");
 * host.register("orders", { extends: { routes }, start: ({ extend }) => extend.routes(route) });
 * host.register("http", { needs: { routes }, start: ({ needs }) => listen(needs.routes) });
 * ```
 */
export function extensionPoint<Value = unknown>(
  name: string,
  options?: ExtensionPointOptions | number,
): ExtensionPoint<Value>;
export function extensionPoint(name: string, options: unknown = {}): unknown {
  expectName("name", name);
  if (typeof options !== "number") expectKnownKeys("extensionPoint", options, ["sort"]);
  const { sort = "name" } = options as { sort?: unknown };
  if (sort !== "name" && sort !== "config") throw misuse("sort", '"name" or "config"', sort);
  // An older host knows only the mark `true`, so it refuses a point that it would sort wrongly.
  return { name, [BRAND]: sort === "name" || sort };
}

/** Whether `value` is a point, from any copy of this package. */
export function isPoint(value: unknown): value is AnyPoint {
  return hasBrand(value, BRAND) || sortsByConfig(value);
}

/** Whether `value` is a point with `sort: "config"`. */
export function sortsByConfig(value: unknown): boolean {
  return hasBrand(value, BRAND, "config");
}
