import type { MultiError } from "@muster/result";
import type { Result } from "neverthrow";
import type { DuplicateKeyError } from "../keys/clash.js";
import { sortLines, toVerdict } from "../keys/order.js";
import { describeSource } from "../keys/source.js";
import type { Catalog } from "./catalog.js";
import { isReservation, type Listed } from "./claim-table.js";
import type { EntryInfo } from "./registry.js";

/** See `Registry.list`. */
export function listEntries(catalog: Catalog): EntryInfo[] {
  const aliasesOf = new Map<Listed | undefined, string[]>();
  for (const alias of catalog.aliases()) {
    const holder = catalog.find(alias);
    aliasesOf.set(holder, [...(aliasesOf.get(holder) ?? []), alias]);
  }
  return catalog.keys().flatMap((key) => {
    const holders = catalog.holdersOf(key);
    const aliases = aliasesOf.get(holders[0])?.filter((alias) => alias !== key) ?? [];
    const lone = holders[1] ? undefined : holders[0];
    return sortLines(
      claimants(catalog, holders).map((claim) => ({
        key,
        aliases,
        description: lone?.description ?? claim.description,
        source: describeSource(claim.source),
        loaded: !isReservation(claim),
        ...(claim.plugin && { plugin: claim.plugin }),
      })),
    );
  });
}

/** See `Registry.check`. */
export function findClashes(catalog: Catalog): Result<void, MultiError<DuplicateKeyError>> {
  // By key, because the aliases of a key that clashes all lead to that same clash.
  const clashes = new Map<string, DuplicateKeyError>();
  for (const name of [...catalog.aliases(), ...catalog.keys()]) {
    const claims = claimants(catalog, catalog.claimsOn(name));
    if (claims.length < 2) continue;
    const error = catalog.clashOf(name, claims);
    clashes.set(error.data.key, error);
  }
  return toVerdict([...clashes].map(([key, error]) => ({ path: [key], error })));
}

/** Looks through a lone reservation to what has been registered under it, if anything has. */
function claimants(catalog: Catalog, claims: readonly Listed[]): readonly Listed[] {
  const [first, rival] = claims;
  const registered = isReservation(first) && !rival ? catalog.registrationsOf(first.key) : [];
  return registered.length ? registered : claims;
}
