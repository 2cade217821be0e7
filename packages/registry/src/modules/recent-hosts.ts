import type { Claim } from "../keys/clash.js";
import { sharedGlobally } from "../keys/global.js";

/** What is registered with one host, by name. */
export type HostClaims = ReadonlyMap<string, readonly Claim[]>;

/** Shared by all copies of this package, because a second host often comes from a second copy. */
interface RecentHosts {
  /** How many lists of modules are being imported. */
  importing: number;
  /** How many hosts have been defined. */
  count: number;
  /** The hosts that were defined during an import, and that nobody has checked or started. */
  readonly unused: Map<HostClaims, { readonly name: string; readonly serial: number }>;
}

/** The record by which a host notices that its modules defined a second copy of it. */
export function recentHosts(): RecentHosts {
  // Older releases use this name and these members too.
  return sharedGlobally("births", "hosts", () => ({ importing: 0, count: 0, unused: new Map() }));
}
