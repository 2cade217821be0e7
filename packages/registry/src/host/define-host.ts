import { expectName } from "@muster/internal";
import { defineGlobally } from "../keys/global.js";
import { ALLOW_RELOAD, createHost } from "./create-host.js";
import type { Host } from "./host.js";
import { guardOlderHost } from "../compat/older-host.js";

export interface HostOptions {
  /** One host of this name for the whole process, however many copies define it. Default false. */
  global?: boolean | undefined;
  /**
   * For development only: a name that is registered again from the same file replaces the earlier
   * plugin, as when a dev server runs an edited file again. Default false.
   */
  reload?: boolean | undefined;
}

/**
 * Makes an empty host, which plugins join from their own files.
 *
 * ```ts
 * export const host = defineHost("shop");
 * const db = host.register("db", { start: () => connect() });
 * host.register("http", { needs: { db }, start: ({ needs }) => listen(needs.db) });
 * const started = await host.start(); // Ok(app), or every failure with nothing left running
 * ```
 *
 * For interchangeable implementations that are made on demand, see `defineRegistry`.
 */
export function defineHost(name: string, options: HostOptions = {}): Host {
  expectName("name", name);
  const { global = false, reload = false } = options;
  const host = global ? defineGlobally("hosts", name, () => createHost(name)) : createHost(name);
  guardOlderHost(host);
  if (reload) host[ALLOW_RELOAD]?.();
  return host;
}
