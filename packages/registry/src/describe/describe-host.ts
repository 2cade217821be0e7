import { serializeError, type Failure, type MultiError, type Path } from "@muster/result";
import { ResultAsync } from "neverthrow";
import type { Draft } from "../config/draft.js";
import { listSettings } from "../config/list-settings.js";
import { optionsOf } from "../config/options-of.js";
import { childOf, isContainer } from "../config/paths.js";
import { check } from "../host/checking/check.js";
import type { Plugin } from "../host/defining/plugin.js";
import type { CheckOptions, Host } from "../host/host.js";
import type { CheckError } from "../host/reporting/errors.js";
import { sortBy } from "@muster/internal";
import { describeSource } from "../keys/source.js";
import { describeEntry } from "../registry/plugin-entry.js";
import { openHost } from "./open-host.js";

/** What {@link describeHost} gives. It is plain data, ready for `JSON.stringify`. */
export interface HostDescription {
  /** The plugins that are on, sorted by name. */
  plugins: PluginDescription[];
}

/** One plugin that is on. */
export interface PluginDescription {
  name: string;
  /** From its definition, or else from its package. */
  description: string | undefined;
  /** The file and line of the `register` call. For an imported plugin, its package or its name. */
  source: string;
  /** The package that it was imported from, if any. */
  package: string | undefined;
  /** That package's version. */
  version: string | undefined;
  /** What it adds to registries, in the order of its `entries`. */
  entries: { registry: string; key: string }[];
  /** Each value that a layer set and no later layer replaced. A schema's defaults are not here. */
  settings: SettingDescription[];
}

/** One value in a plugin's options, and where it came from. */
export interface SettingDescription extends Pick<Failure, "source" | "at"> {
  /** Inside the plugin's options, so without the plugin's name. */
  path: Path;
  /**
   * As it was read, before the schema. It is masked and bounded as by `serializeError`, and is
   * `"[Redacted]"` if it came from a secret's file.
   */
  value: unknown;
}

/**
 * Checks a host as `host.check` does, with the same options and errors, and tells which plugins are
 * on, what they add to registries, and which layer set each value. It starts nothing.
 *
 * Masking goes by names and patterns. A secret under a harmless name shows, unless it came from a
 * `_FILE` variable.
 *
 * @example
 * const { plugins } = orThrow(await describeHost(host, { config: yamlLayer("shop.yaml") }));
 * plugins[0].settings;
 * // [{ path: ["poolSize"], value: 5, source: "shop.yaml", at: { file: "shop.yaml", line: 2, column: 13 } }]
 */
export function describeHost(
  host: Host,
  options: CheckOptions = {},
): ResultAsync<HostDescription, MultiError<CheckError>> {
  const { claims, toSettings } = openHost("describeHost", host, options);
  return new ResultAsync(check(host.name, claims, toSettings(options))).map(({ steps, config }) => {
    const plugins = steps.map(({ plugin }) => describePlugin(plugin, config));
    return { plugins: sortBy(plugins, ({ name }) => name) };
  });
}

function describePlugin(plugin: Plugin, config: Draft): PluginDescription {
  const { key: name, origin } = plugin;
  return {
    name,
    description: plugin.description ?? origin?.description,
    source: describeSource(plugin.source),
    package: origin?.package,
    version: origin?.version,
    entries: plugin.entries
      .map(describeEntry)
      .map(({ registry, key }) => ({ registry: registry.name, key })),
    settings: describeSettings(name, config),
  };
}

function describeSettings(plugin: string, config: Draft): SettingDescription[] {
  const options = optionsOf(config.writes.get(plugin) ?? []);
  // Masked as a whole, because a parent's key or a neighbour can mark a value as secret. The
  // plugin's name counts only for a bare value: not every option of `auth` is a secret.
  const name = isContainer(options) ? "options" : plugin;
  const masked = childOf(serializeError({ [name]: options }).value, name);
  return listSettings(config, plugin).map(({ isSecret, ...setting }) => ({
    ...setting,
    value: isSecret ? "[Redacted]" : setting.path.reduce(childOrMask, masked),
  }));
}

/** A text where an object or a list stood is the mask for all that was inside it. */
function childOrMask(masked: unknown, key: string | number): unknown {
  return isContainer(masked) ? childOf(masked, key) : masked;
}
