import type { MultiError } from "@muster/result";
import type { Result } from "neverthrow";
import type { DuplicateKeyError } from "../keys/clash.js";
import { sortLines, toVerdict } from "../keys/order.js";
import { describeSource } from "../keys/source.js";
import type { AnyClaim, Catalog } from "./catalog.js";
import type { EntryInfo } from "./registry.js";
import { isReservation } from "./reservation.js";

/** See `Registry.list`. */
export function listEntries(catalog: Catalog): EntryInfo[] {
  const aliasesOf = new Map<AnyClaim | undefined, string[]>();
  for (const alias of catalog.aliases()) {
    const claim = catalog.find(alias);
    aliasesOf.set(claim, [...(aliasesOf.get(claim) ?? []), alias]);
  }
  return catalog.keys().flatMap((key) => {
    const claims = catalog.activeClaimsOf(key);
    const aliases = aliasesOf.get(claims[0])?.filter((alias) => alias !== key) ?? [];
    const only = claims[1] ? undefined : claims[0];
    return sortLines(
      loadedClaims(catalog, claims).map((claim) => ({
        key,
        aliases,
        description: only?.description ?? claim.description,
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
    const claims = loadedClaims(catalog, catalog.claimsOn(name));
    if (claims.length < 2) continue;
    const error = catalog.clashOf(name, claims);
    clashes.set(error.data.key, error);
  }
  return toVerdict([...clashes].map(([key, error]) => ({ path: [key], error })));
}

/** Replaces a single reservation by the registrations of its module, once that has loaded. */
function loadedClaims(catalog: Catalog, claims: readonly AnyClaim[]): readonly AnyClaim[] {
  const [first, second] = claims;
  const registered = isReservation(first) && !second ? catalog.registrationsOf(first.key) : [];
  return registered.length ? registered : claims;
}
