import { expectKnownKeys, misuse } from "@muster/internal";
import { INTERNALS, type HostInternals, type SharedHost } from "../host/create-host.js";
import type { Host } from "../host/host.js";

// Together these are the options of `host.check`. A type test fails if one is missing.
export const WHAT_STARTS = ["modules", "plugins", "config", "only", "replace"] as const;
export const HOW_IT_STARTS = ["timeoutMs", "signal", "strict", "onWarning", "onEvent"] as const;

/** What a host has inside. Throws a TypeError for an option that neither `check` nor `caller` has. */
export function openHost(
  caller: string,
  host: Host,
  options: object,
  ...own: string[]
): HostInternals {
  expectKnownKeys(caller, options, [...WHAT_STARTS, ...HOW_IT_STARTS, ...own]);
  const internals = (host as SharedHost | undefined)?.[INTERNALS];
  if (!internals) throw misuse("host", "what defineHost returns, in release 0.2 or later", host);
  return internals;
}
