import { expectName } from "@muster/internal";
import { defineGlobally } from "../keys/global.js";
import { ALLOW_RELOAD, createHost } from "./create-host.js";
import type { Host } from "./host.js";
import { guardOlderHost } from "../compat/older-host.js";

/** The options of {@link defineHost}. */
export interface HostOptions {
  /**
   * One host of this name for the whole process, however many copies define it. If an older release
   * of this package made that host, the options that it does not know throw a `TypeError`. A host from
   * the first release also has no `fail` or `done`. Default false.
   */
  global?: boolean | undefined;
  /**
   * For development only: a name that is registered again from the same file replaces the earlier
   * plugin, as when a dev server runs an edited file again. Default false.
   */
  reload?: boolean | undefined;
}

/**
 * Makes an empty host. A host starts its plugins in the order of their needs, and stops them in
 * reverse. For interchangeable implementations that are made on demand, see `defineRegistry`.
 *
 * @example
 * ```ts
 * export const host = defineHost("shop");
 * const db = host.register("db", { start: () => connect() });
 * host.register("http", { needs: { db }, start: ({ needs }) => listen(needs.db) });
 * const started = await host.start(); // Ok(app), or every failure with nothing left running
 * ```
 */
export function defineHost(name: string, options: HostOptions = {}): Host {
  expectName("name", name);
  const { global = false, reload = false } = options;
  const host = global ? defineGlobally("hosts", name, () => createHost(name)) : createHost(name);
  guardOlderHost(host);
  if (reload) host[ALLOW_RELOAD]?.();
  return host;
}
