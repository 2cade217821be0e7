import { expectKnownKeys, isPlainObject, misuse } from "@muster/internal";
import type { StandardSchema } from "@muster/result";
import type { Extends, Needs, PluginSpec, WithoutStart } from "./definition.js";
import { listEntries, toPlugin, type AnyDefinition } from "./plugin.js";
import { warnIfUnused } from "./unused-definition.js";

const KEYS: readonly (keyof PluginSpec)[] = [
  "description",
  "options",
  "needs",
  "extends",
  "entries",
  "last",
  "once",
  "timeoutMs",
  "override",
  "optional",
  "prepare",
  "start",
];

/**
 * Returns the definition with its types inferred, for a plugin that is written apart from any host.
 * A package exports it as its default, for `findPlugins`. A host can also register it, under several
 * names if you like. It throws for whatever `host.register` would, and for a key that it does not know.
 *
 * @example
 * ```ts
 * export default definePlugin({ entries: [formats.defineEntry("pdf", () => new Pdf())] });
 * ```
 *
 * @example
 * ```ts
 * const pool = definePlugin({ options: PoolOptions, start: ({ options }) => open(options) });
 * const primary = host.register("primary", pool);
 * const replica = host.register("replica", pool);
 * ```
 */
export function definePlugin<
  Returned = undefined,
  Schema extends StandardSchema | undefined = undefined,
  Given extends Needs<Given> = object,
  Points extends Extends<Points> = object,
  Prepared = void,
>(
  definition:
    | PluginSpec<Returned, Schema, Given, Points, Prepared>
    | WithoutStart<PluginSpec<Returned, Schema, Given, Points, Prepared>>,
): PluginSpec<Returned, Schema, Given, Points, Prepared>;
export function definePlugin(given: unknown): unknown {
  if (isPlainObject(given)) {
    expectKnownKeys("definePlugin", given, KEYS);
    for (const key of ["last", "once"]) {
      const { [key]: flag = false } = given;
      if (typeof flag !== "boolean") throw misuse(key, "true or false", flag);
    }
    if (given.entries !== undefined) listEntries(given.entries);
  }
  const definition = given as AnyDefinition;
  // Called for its checks, so that a mistake shows in the file that made it.
  toPlugin("plugin", definition, "");
  // The type that this returns always has a `start`.
  const complete = definition.start ? definition : { ...definition, start: () => undefined };
  warnIfUnused(complete);
  return complete;
}
