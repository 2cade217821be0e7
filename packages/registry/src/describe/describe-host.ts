import { sortBy } from "@muster/internal";
import type { MultiError } from "@muster/result";
import { ResultAsync } from "neverthrow";
import type { Draft } from "../config/draft.js";
import { check } from "../host/checking/check.js";
import type { Plugin } from "../host/defining/plugin.js";
import type { CheckOptions, Host } from "../host/host.js";
import type { CheckError } from "../host/reporting/errors.js";
import { describeSource } from "../keys/source.js";
import { describeSettings, type SettingDescription } from "./describe-settings.js";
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

/**
 * Checks a host as `host.check` does, with the same options and errors, and tells which plugins are
 * on, what they add to registries, and which layer set each value. It starts nothing.
 *
 * Masking goes by names and patterns. A secret under a harmless name shows, unless it came from a
 * `_FILE` variable, or from a placeholder whose variable has a secret's name.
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
    entries: plugin.entries.map(({ registry, key }) => ({ registry: registry.name, key })),
    settings: describeSettings(name, config.writes.get(name) ?? []),
  };
}
