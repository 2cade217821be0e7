import { expectFunction, isPlainObject, misuse } from "@muster/internal";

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
  if (!isPlainObject(plugins)) {
    throw misuse("plugins", "a record of plugins by name, not a Result or a promise", plugins);
  }
  const available = new Map<string, AvailablePlugin>();
  for (const name of Object.keys(plugins).sort()) {
    const given = plugins[name];
    const plugin = typeof given === "function" ? { load: given } : given;
    expectFunction(`plugins.${name}.load`, plugin?.load);
    available.set(name, plugin as AvailablePlugin);
  }
  return available;
}
