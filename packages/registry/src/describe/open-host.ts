import { expectKnownKeys, misuse } from "@muster/internal";
import { INTERNALS, type HostInternals, type SharedHost } from "../host/create-host.js";
import type { Host } from "../host/host.js";

const WHAT_STARTS = ["modules", "plugins", "config", "only", "replace"] as const;
const HOW_IT_STARTS = ["timeoutMs", "signal", "strict", "onWarning", "onEvent"] as const;
/** The options of `host.check`. A type test fails if one is missing. */
export const CHECK_OPTIONS = [...WHAT_STARTS, ...HOW_IT_STARTS];

/** What a host has inside. Throws a TypeError for an option that neither `check` nor `caller` has. */
export function openHost(
  caller: string,
  host: Host,
  options: object,
  ...own: string[]
): HostInternals {
  expectKnownKeys(caller, options, [...CHECK_OPTIONS, ...own]);
  const internals = (host as SharedHost | undefined)?.[INTERNALS];
  if (!internals) throw misuse("host", "what defineHost returns, in release 0.2 or later", host);
  return internals;
}
