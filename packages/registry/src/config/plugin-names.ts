import type { Plugins } from "./draft.js";

/** Every name that the config may use for a plugin. */
export function namesOfPlugins({ claims, standIns, available = new Set() }: Plugins): string[] {
  return [...claims.keys(), ...standIns.keys(), ...available];
}

/** Whether a plugin could be imported, and has not been. */
export function isOnlyAvailable({ claims, standIns, available }: Plugins, name: string): boolean {
  return !!available?.has(name) && !claims.has(name) && !standIns.has(name);
}
