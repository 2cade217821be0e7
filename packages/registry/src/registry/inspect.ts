import { MultiError } from "@muster/result";
import { err, ok, type Result } from "neverthrow";
import type { DuplicateKeyError } from "../keys/clash.js";
import { compareText } from "../keys/key.js";
import { describeSource } from "../keys/source.js";
import type { Catalog, Listed } from "./catalog.js";
import type { EntryInfo } from "./registry.js";
import { Reservation } from "./reservation.js";

/** See `Registry.list`. */
export function listEntries(catalog: Catalog): EntryInfo[] {
  const aliasesOf = new Map<string | undefined, string[]>();
  for (const [alias, key] of catalog.aliases()) {
    aliasesOf.set(key, [...(aliasesOf.get(key) ?? []), alias]);
  }
  return catalog.keys().flatMap((key) => {
    const [holder] = catalog.holdersOf(key);
    const reserved = holder instanceof Reservation ? holder : undefined;
    return claimants(catalog, catalog.holdersOf(key))
      .map((claim) => ({
        key,
        aliases: [...(aliasesOf.get(key) ?? [])].sort(),
        description:
          claim instanceof Reservation
            ? claim.description
            : (reserved?.description ?? claim.description),
        source: describeSource(claim.source),
        loaded: !(claim instanceof Reservation),
      }))
      .sort(
        (a, b) =>
          compareText(a.source, b.source) || compareText(a.description ?? "", b.description ?? ""),
      );
  });
}

/** See `Registry.check`. */
export function findClashes(catalog: Catalog): Result<void, MultiError<DuplicateKeyError>> {
  // By key, because the aliases of a key that clashes all lead to that same clash.
  const clashes = new Map<string, DuplicateKeyError>();
  for (const name of [...catalog.aliases().keys(), ...catalog.keys()]) {
    const claims = claimants(catalog, catalog.claimsOn(name));
    if (claims.length < 2) continue;
    const error = catalog.clashOf(name, claims);
    const rival = clashes.get(error.data.key);
    if (!rival || rival.data.sources.length < claims.length) clashes.set(error.data.key, error);
  }
  const failures = [...clashes]
    .sort(([a], [b]) => compareText(a, b))
    .map(([key, error]) => ({ path: [key], error }));
  return failures.length ? err(new MultiError(failures)) : ok(undefined);
}

/** Looks through a lone reservation to what has been registered under it, if anything has. */
function claimants(catalog: Catalog, claims: readonly Listed[]): readonly Listed[] {
  const [first] = claims;
  if (claims.length > 1 || !(first instanceof Reservation)) return claims;
  const registered = catalog.registrationsOf(first.key);
  return registered.length ? registered : claims;
}
