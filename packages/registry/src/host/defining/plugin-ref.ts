import { expectName, hasBrand, misuse } from "@muster/internal";
import { quote } from "../../keys/quote.js";
import { isPoint } from "./extension-point.js";

const BRAND = /* @__PURE__ */ Symbol.for("muster.pluginRef");

/** Names a plugin and carries the type of its value. From `host.register` or {@link pluginRef}. */
export interface PluginRef<Value, Optional extends boolean = false> {
  readonly name: string;
  /** Whether a plugin that lists this in `needs` can start without it. */
  readonly optional: Optional;
  /** Only a type: the value comes from `needs` or `app.get`. */
  readonly "~value": Value;
}

/** A reference to any plugin. */
export type AnyRef = PluginRef<unknown, boolean>;

/**
 * Refers to a plugin by name, without importing its file. Nothing checks that it gives a `Value`.
 * An optional need is `undefined` when that plugin is not registered, is turned off or did not start.
 *
 * @example
 * ```ts
 * needs: { metrics: pluginRef<Metrics>("metrics", { optional: true }) } // Metrics | undefined
 * ```
 */
export function pluginRef<Value = unknown>(
  name: string,
  options?: { optional?: false | undefined },
): PluginRef<Value>;
export function pluginRef<Value = unknown>(
  name: string,
  options: { optional: true },
): PluginRef<Value, true>;
export function pluginRef<Value = unknown>(
  name: string,
  options: { optional?: boolean | undefined },
): PluginRef<Value, boolean>;
export function pluginRef(name: string, options?: { optional?: boolean | undefined }): unknown {
  expectName("name", name);
  return { name, optional: options?.optional ?? false, [BRAND]: true };
}

/** Whether `value` is a reference, from any copy of this package. */
export function isRef(value: unknown): value is AnyRef {
  return hasBrand(value, BRAND);
}

/** `value`, if it is a reference. Otherwise it throws a TypeError. */
export function toRef(what: string, value: unknown): AnyRef {
  if (isRef(value)) return value;
  if (!isPoint(value)) throw misuse(what, "what host.register or pluginRef returns", value);
  const point = quote(value.name);
  throw new TypeError(`Expected ${what} to be a plugin, got the extension point ${point}`);
}
