import {
  expectFunction,
  expectName,
  expectNumber,
  expectSchema,
  isPlainObject,
  misuse,
} from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import type { Claim } from "../../keys/clash.js";
import type { Source } from "../../keys/source.js";
import type { AvailablePlugin } from "../../modules/plugins.js";
import type { Configurable } from "../../options/check-options.js";
import type { AnyRegistry, StoredEntry } from "../../registry/plugin-entry.js";
import { hasEntries, isPluginEntry, isRegistry } from "../../registry/plugin-entry.js";
import type { PrepareContext, StartContext } from "./context.js";
import type { PluginSpec } from "./definition.js";
import { isPoint, type AnyPoint } from "./extension-point.js";
import { toRef, type AnyRef } from "./plugin-ref.js";

type Prepare = (context: PrepareContext & { readonly needs: object }) => unknown;

/** Checks a value that errors call `what`, and gives it its type. */
type Reader<T> = (what: string, value: unknown) => T;

/** Any definition, without the type parameters. */
export interface AnyDefinition extends Omit<PluginSpec, "options" | "prepare" | "start"> {
  options?: StandardSchema | undefined;
  prepare?: Prepare | undefined;
  start?: ((context: StartContext) => unknown) | undefined;
}

/** What may stand in `needs`. */
export type Need = AnyRef | AnyPoint | AnyRegistry;

/** Handles, each with the name under which the plugin's context has it. */
export type Named<Handle> = readonly (readonly [as: string, handle: Handle])[];

/** A checked definition, safe from later changes to the user's object. */
export interface Plugin extends Claim, Configurable {
  readonly definition: AnyDefinition;
  /** Where it came from, if it was imported through the option `plugins`. */
  readonly origin?: AvailablePlugin;
  readonly description: string | undefined;
  readonly needs: Named<Need>;
  readonly extends: Named<AnyPoint>;
  readonly entries: readonly StoredEntry[];
  readonly timeoutMs: number | undefined;
  readonly optional: boolean;
  readonly last: boolean;
  readonly prepare: Prepare | undefined;
  readonly start: (context: StartContext) => unknown;
}

/** Throws a TypeError or RangeError for a definition that could never start. */
export function toPlugin(key: string, definition: AnyDefinition, source: Source): Plugin {
  expectName("name", key);
  if (Object(definition) !== definition) {
    throw misuse("definition", "an object with a start function", definition);
  }
  const { description, options: schema, needs, timeoutMs, start } = definition;
  const { override = false, optional = false } = definition;
  const plain: AnyDefinition = isPlainObject(definition) ? definition : {};
  const { extends: points, last, once, prepare } = plain;
  const entries = hasEntries(plain.entries) ? listEntries(plain.entries) : [];
  if (start !== undefined || !entries.length) expectFunction("definition.start", start);
  if (prepare !== undefined) expectFunction("definition.prepare", prepare);
  if (schema !== undefined) expectSchema("options", schema);
  if (timeoutMs !== undefined) expectNumber("timeoutMs", timeoutMs);
  return {
    key,
    source,
    definition,
    description,
    schema,
    needs: mapNamed("needs", "db", needs, toNeed),
    extends: mapNamed("extends", "routes", points, toPoint),
    entries,
    timeoutMs,
    override,
    optional,
    last: last === true,
    once: once === true,
    // Called as methods: the definition may be an instance of a class, or use `this`.
    prepare: prepare && ((context) => prepare.call(definition, context)),
    start: (context) => definition.start?.(context),
  };
}

/** The handles of one kind, without their names. */
export function handlesIn<T>(named: Named<unknown>, isKind: (handle: unknown) => handle is T): T[] {
  return named.map(([, handle]) => handle).filter(isKind);
}

/** A new object with a value for each handle, under the handle's name. */
export function valuesFor<T>(named: Named<T>, valueOf: (handle: T) => unknown): object {
  return Object.fromEntries(named.map(([as, handle]) => [as, valueOf(handle)]));
}

/** Throws a TypeError unless `entries` is an array of what `defineEntry` returns. */
export function listEntries(entries: unknown): StoredEntry[] {
  return mapList("entries", entries, (what, entry) => {
    if (!isPluginEntry(entry)) throw misuse(what, "what defineEntry returns", entry);
    return entry;
  });
}

/** Reads each item of an array, a hole too, under a name such as `only[2]`. Throws for anything else. */
export function mapList<T>(what: string, list: unknown, read: Reader<T>): T[] {
  if (!Array.isArray(list)) throw misuse(what, "an array", list);
  return Array.from(list, (item, index) => read(`${what}[${index}]`, item));
}

/** Like {@link mapList}, for an object that may be absent. */
function mapNamed<T>(what: string, example: string, given: unknown, read: Reader<T>): Named<T> {
  if (given === undefined) return [];
  if (!isPlainObject(given)) throw misuse(what, `an object such as { ${example} }`, given);
  return Object.entries(given).map(([as, item]) => [as, read(`${what}.${as}`, item)]);
}

function toNeed(what: string, need: unknown): Need {
  return isPoint(need) || isRegistry(need) ? need : toRef(what, need);
}

function toPoint(what: string, point: unknown): AnyPoint {
  if (!isPoint(point)) throw misuse(what, "what extensionPoint returns", point);
  return point;
}
