import { expectFunction, isPlainObject, misuse, sortBy } from "@muster/internal";

/** A plugin that a config may name, and what is known of it without running its code. */
export interface AvailablePlugin {
  /** Imports the module whose default export is the plugin's definition. */
  readonly load: () => unknown;
  /** The name by which its package is imported. Absent for a file. */
  readonly package?: string | undefined;
  /** The package's version. */
  readonly version?: string | undefined;
  /** The package's description. */
  readonly description?: string | undefined;
  /** The package's parsed `package.json`. Nothing in it has been checked. */
  readonly manifest?: Readonly<Record<string, unknown>> | undefined;
}

/** The available plugins by name, as `findPlugins` gives them. */
export type Plugins = Record<string, AvailablePlugin>;

/** {@link Plugins}, or a list written by hand in which a `load` function may stand alone. */
export type PluginList = Readonly<Record<string, AvailablePlugin | AvailablePlugin["load"]>>;

/** The available plugins in order of name. Throws a TypeError if `plugins` is not such a list. */
export function listAvailable(plugins: PluginList): Map<string, AvailablePlugin> {
  const expected = "a record of plugins by name, not a Result or a promise";
  if (!isPlainObject(plugins)) throw misuse("plugins", expected, plugins);
  const available = new Map<string, AvailablePlugin>();
  for (const [name, given] of sortBy(Object.entries(plugins), ([name]) => name)) {
    const plugin = typeof given === "function" ? { load: given } : given;
    expectFunction(`plugins.${name}.load`, (plugin as AvailablePlugin | undefined)?.load);
    available.set(name, plugin);
  }
  return available;
}
