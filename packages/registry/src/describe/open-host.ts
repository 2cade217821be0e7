import { expectKnownKeys, misuse } from "@muster/internal";
import { INTERNALS, type HostInternals, type SharedHost } from "../host/create-host.js";
import type { Host, StartOptions } from "../host/host.js";

/** Typed so that `check` cannot gain an option that is missing here. */
const CHECK_OPTIONS: Record<keyof StartOptions, true> = {
  modules: true,
  plugins: true,
  config: true,
  timeoutMs: true,
  signal: true,
  only: true,
  replace: true,
  onWarning: true,
  strict: true,
  onEvent: true,
};

/** What a host has inside. Throws a TypeError for an option that neither `check` nor `caller` has. */
export function openHost(
  caller: string,
  host: Host,
  options: StartOptions,
  ownOptions: readonly string[] = [],
): HostInternals {
  expectKnownKeys(caller, options, [...Object.keys(CHECK_OPTIONS), ...ownOptions]);
  const internals = (host as SharedHost | undefined)?.[INTERNALS];
  if (!internals) throw misuse("host", "what defineHost returns, in release 0.2 or later", host);
  return internals;
}
