import { Draft, type Plugins } from "./draft.js";
import { openerOf, type AddLayer, type Waiting } from "./layer.js";

/**
 * Options by plugin name. In a later layer, a plain object merges deeply, `undefined` changes nothing,
 * and anything else replaces. Merging removes no key.
 *
 * For a whole plugin, `false` turns it off. `true` or an object turns it on again, with its earlier
 * options, unless the object has keys and all are `undefined`. Null counts as absent if the plugin has
 * no earlier options and its schema refuses null.
 *
 * Muster changes no layer. But an object that a schema passes through, as `z.unknown()` does, may be
 * the layer's own, and a plugin could change it. What `envLayer` and the other layer functions give is
 * for `config` only: spreading it throws.
 *
 * This type is not a `Record`, which would refuse a layer that is typed by an interface.
 */
export type ConfigLayer = object;

/** One layer, or several of which later ones win. */
export type Config = ConfigLayer | readonly (ConfigLayer | undefined)[];

/**
 * Starts to read the layers, and gives the function that merges them for a set of plugins. That may
 * be called again with more plugins: files and servers are still read only once.
 * Plain data alone is merged at once, so the caller may go on to change it.
 */
export function openConfig(
  config: unknown,
  waiting: Waiting,
): (plugins: Plugins) => Draft | Promise<Draft> {
  const openers = layersOf(config).map(openerOf);
  if (!openers.some(Boolean)) {
    const draft = mergeConfig(config);
    return () => draft;
  }
  const opened = Promise.all(openers.map(async (open) => open?.(waiting)));
  return async (plugins) => mergeConfig(config, plugins, await opened);
}

/** Merges the layers and changes none. Where one is more than plain data, `opened` stands for it. */
export function mergeConfig(
  config: unknown,
  plugins: Plugins = { claims: new Map(), standIns: new Map() },
  opened: readonly (AddLayer | undefined)[] = [],
): Draft {
  const draft = new Draft(plugins);
  const layers = layersOf(config);
  layers.forEach((layer, index) => {
    const add = opened[index];
    const what = layers === config ? `config[${index}]` : "config";
    draft.guard([], () => (add ? add(draft) : draft.add(layer, what)));
  });
  return draft;
}

function layersOf(config: unknown): unknown[] {
  return Array.isArray(config) ? config : [config];
}
