import type { Failure } from "@muster/result";
import { quote, quoteSome } from "../keys/quote.js";
import { SECOND_COPY_CURE } from "../keys/second-copy.js";
import { fileOf } from "../keys/source.js";
import { LoadError } from "./load-error.js";
import { importAll } from "./load-modules.js";
import { isFileOf, type Module } from "./modules.js";
import { recentHosts, type HostClaims } from "./recent-hosts.js";

/** Imports one host's modules, and gives their failures. */
export type ModuleImporter = typeof importAll;

/**
 * Call this when a host is defined. The importer also fails if the modules registered only with a
 * second host of this name. A second host does not count if somebody starts it, or if it has no plugin
 * that this one lacks: tests make such hosts side by side.
 */
export function moduleImporter(name: string, claims: HostClaims): ModuleImporter {
  const hosts = recentHosts();
  const serial = ++hosts.count;
  if (hosts.importing) hosts.unused.set(claims, { name, serial });
  const laterCopies = (): HostClaims[] =>
    [...hosts.unused].flatMap(([otherClaims, other]) =>
      other.name === name && other.serial > serial ? otherClaims : [],
    );
  // A module runs only once, so a second start has to remember where it registered.
  const [usedThis, usedCopy] = [new Set<string>(), new Set<string>()];

  return async (modules, timeoutMs, signal) => {
    hosts.unused.delete(claims);
    const [hadHere, hadElsewhere] = [countClaims([claims]), countClaims(laterCopies())];
    const failures = await importAll(modules, timeoutMs, signal);
    if (signal?.aborted) return failures;

    const copies = laterCopies();
    if (countClaims([claims]) > hadHere) for (const [module] of modules) usedThis.add(module);
    else if (countClaims(copies) > hadElsewhere)
      for (const [module] of modules) usedCopy.add(module);

    const anyIn = (set: Set<string>): boolean => modules.some(([module]) => set.has(module));
    // An empty host may have had its modules imported by `loadModules`.
    const mayHaveLost = (anyIn(usedCopy) && !anyIn(usedThis)) || !claims.size;
    return mayHaveLost
      ? [...failures, ...findLostPlugins(name, claims, copies, modules)]
      : failures;
  };
}

function countClaims(hosts: readonly HostClaims[]): number {
  let count = 0;
  for (const host of hosts) for (const claims of host.values()) count += claims.length;
  return count;
}

/** One failure for all the plugins that only the copies have, under a module that registered one. */
function findLostPlugins(
  host: string,
  claims: HostClaims,
  copies: readonly HostClaims[],
  modules: readonly Module[],
): Failure<LoadError>[] {
  const lost = copies
    .flatMap((copy) => [...copy])
    .filter(([key, theirs]) => theirs.length > (claims.get(key)?.length ?? 0));
  if (!lost.length) return [];

  const sources = lost.flatMap(([, theirs]) => theirs.map(({ source }) => source));
  const files = sources.flatMap((source) => fileOf(source) ?? []).sort();
  const culprit = modules.find(([module]) => sources.some((source) => isFileOf(module, source)));
  const [module = "unknown"] = culprit ?? modules[0] ?? files;
  const keys = [...new Set(lost.map(([key]) => key))].sort();
  const help = `Another host named ${quote(host)} has ${quoteSome(keys)}. ${SECOND_COPY_CURE}`;
  return [{ path: [module], error: new LoadError({ module, reason: "second-copy" }, { help }) }];
}
