import { hasBrand, misuse } from "@muster/internal";
import { ok } from "neverthrow";
import { captureSource, type Source } from "../../keys/source.js";
import { toRef, type PluginRef } from "./plugin-ref.js";
import { toPlugin, type Plugin } from "./plugin.js";

const BRAND = /* @__PURE__ */ Symbol.for("muster.standIn");

/** A value that takes a plugin's place in one start. From {@link standIn}. */
export interface StandIn {
  /** Only a type. Not a unique symbol, which would tell the ESM and CJS declarations apart. */
  readonly "~muster": "StandIn";
  readonly name: string;
}

/** What a stand-in holds. Other copies of this package read it, so it can only gain members. */
interface Contents {
  readonly name: string;
  readonly value: unknown;
  readonly source: Source;
}

/**
 * For `replace`: in that start alone, whoever needs the plugin receives `value`.
 * The name need not be registered. A stand-in has no needs, points or entries, and its config is ignored.
 *
 * @example
 * ```ts
 * await host.start({ only: [orders], replace: [standIn(db, fakeDb)] });
 * ```
 */
export function standIn<Value>(plugin: PluginRef<Value, boolean>, value: NoInfer<Value>): StandIn;
export function standIn(plugin: unknown, value: unknown): unknown {
  const { name } = toRef("the plugin", plugin);
  return { name, value, source: captureSource(standIn), [BRAND]: true };
}

/** The plugin that a stand-in acts as. Throws a TypeError if `given` is something else. */
export function toStandInPlugin(what: string, given: unknown): Plugin {
  if (!hasBrand(given, BRAND)) throw misuse(what, "what standIn returns", given);
  const { name, value, source } = given as Contents;
  // Wrapped in an Ok, so that a value which is itself a Result or has a `then` arrives as it is.
  return toPlugin(name, { start: () => ok(value) }, source);
}
