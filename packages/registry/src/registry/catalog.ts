import { describeType } from "@muster/internal";
import { clash, contenders, type DuplicateKeyError } from "../keys/clash.js";
import { isKey, type Key } from "../keys/key.js";
import { SECOND_COPY_CURE } from "../keys/second-copy.js";
import type { Source } from "../keys/source.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../keys/unknown-key.js";
import { ClaimTable, isReservation, type AnyClaim } from "./claim-table.js";
import { publish, isInAnotherRegistry, type Published } from "./same-name.js";
import type { Registration } from "./registration.js";

const LAZY_CLASH =
  "A key can be reserved only once. Rename one of the files, or remove one of the lazy calls.";
const ALIAS_CLASH =
  "Remove the alias from all but one. An entry with this key and `override: true` takes it.";
const IN_ANOTHER_REGISTRY = "A second registry of this name has that key.";

/**
 * Says which entry a key or alias means. It keeps every claim (a registration, or the reservation of
 * a lazy key) and picks the winner only when asked. So the order of registration changes no answer.
 */
export class Catalog {
  readonly name: string;
  readonly ignoreCase: boolean;
  readonly #parent: Catalog | undefined;
  readonly #table: ClaimTable;
  readonly #published: Published;
  /** The claims that `find` has found before, so that a repeated call costs one look-up. */
  readonly #hits = new Map<unknown, AnyClaim>();
  /** What a host adds to the help of each miss. */
  #missHelp: string | undefined;
  #known: KnownKeys | undefined;
  #cachedAt = 0;

  constructor(name: string, ignoreCase: boolean, source: Source, parent?: Catalog) {
    this.name = name;
    this.ignoreCase = ignoreCase;
    this.#parent = parent;
    this.#table = new ClaimTable(ignoreCase, parent && parent.#table);
    this.#published = parent
      ? parent.#published
      : publish(name, source, (key) => this.claimsOn(key).length > 0);
  }

  fork(missHelp = this.#missHelp): Catalog {
    const fork = new Catalog(this.name, this.ignoreCase, this.#published.source, this);
    fork.#missHelp = missHelp;
    return fork;
  }

  /** After this call, a claim replaces the earlier ones on its key from the same file. */
  allowReload(): void {
    this.#table.isReloading = true;
  }

  /** Adds a claim, or removes it. */
  set(claim: AnyClaim, isPresent = true): void {
    this.#table.set(claim, isPresent);
    this.#dropStaleCaches();
  }

  /** The claim on a key or alias, if there is exactly one. Otherwise see {@link explain}. */
  find(key: unknown): AnyClaim | undefined {
    if (this.#parent) this.#dropStaleCaches();
    // Most keys equal their ids. Trying the key first saves a quarter of the time of a `create`.
    return this.#hits.get(key) ?? (isKey(key) ? this.#findById(this.#table.idOf(key)) : undefined);
  }

  /** Why {@link find} found nothing. */
  explain(key: unknown): UnknownKeyError | DuplicateKeyError {
    if (!isKey(key)) return this.knownKeys().miss(`<${describeType(key)}>`);
    const claims = this.claimsOn(key);
    if (claims.length) return this.clashOf(key, claims);
    const isElsewhere = isInAnotherRegistry(this.name, this.#published, String(key));
    const advice = isElsewhere ? `${IN_ANOTHER_REGISTRY} ${SECOND_COPY_CURE}` : this.#missHelp;
    return this.knownKeys().miss(String(key), advice);
  }

  /** The claims that count for a key or alias: none, one winner, or several that clash. */
  claimsOn(name: Key): readonly AnyClaim[] {
    const id = this.#table.idOf(name);
    const hasKey = (claim: AnyClaim): boolean => this.#table.idOf(claim.key) === id;
    // A lazy key has only its reservation's aliases, so that loading it changes no answer.
    const keepsAliases = (claim: AnyClaim): boolean =>
      countsBesideLazy(claim) || !this.#table.underKey(claim.key).some(isReservation);
    const inForce = this.#table.nearest(id, (claim) => hasKey(claim) || keepsAliases(claim));
    const own = inForce.filter(hasKey);
    const isOverridden = own.some((claim) => claim.override);
    const aliased = inForce.filter((claim) => !isOverridden && !hasKey(claim));
    const claims = [...activeClaims(own), ...aliased];
    return claims[0] && this.#shareKey(claims) ? this.activeClaimsOf(claims[0].key) : claims;
  }

  /** The registrations that count for a key, even if it is also reserved as lazy. */
  registrationsOf(key: string): readonly Registration[] {
    const claims = this.#table.underKey(key, (claim) => !isReservation(claim));
    // A claim that is not a reservation is a registration.
    return contenders(claims as Registration[]);
  }

  /** The error for a clash. It names the key if the claims have the same one, and otherwise `name`. */
  clashOf(name: Key, claims: readonly AnyClaim[]): DuplicateKeyError {
    if (!this.#shareKey(claims))
      return clash(this.name, this.#table.idOf(name), claims, ALIAS_CLASH);
    const help = claims.every(isReservation) ? LAZY_CLASH : undefined;
    return clash(this.name, spelling(claims), claims, help);
  }

  /** The claims that count for a key. A reservation hides the registrations of its module. */
  activeClaimsOf(key: string): readonly AnyClaim[] {
    return activeClaims(this.#table.underKey(key));
  }

  /** The keys, sorted. */
  keys(): string[] {
    const keys = this.#table
      .all()
      .map(({ key }) => (this.ignoreCase ? spelling(this.activeClaimsOf(key)) : key));
    return [...new Set(keys)].sort();
  }

  /** The aliases that lead to an entry, sorted. */
  aliases(): string[] {
    const aliases = new Set(this.#table.all().flatMap((claim) => claim.aliases));
    return [...aliases].filter((alias) => this.claimsOn(alias).length).sort();
  }

  knownKeys(): KnownKeys {
    // A fork made for one request must not index all its parent's keys again.
    if (this.#parent && this.#table.isEmpty) return this.#parent.knownKeys();
    this.#dropStaleCaches();
    return (this.#known ??= knownKeys(this.name, this.keys(), this.aliases()));
  }

  #findById(id: string): AnyClaim | undefined {
    const found = this.#hits.get(id) ?? this.#table.onlyClaim(id) ?? onlyOf(this.claimsOn(id));
    if (found) this.#hits.set(id, found);
    return found;
  }

  #dropStaleCaches(): void {
    const { version } = this.#table;
    if (version === this.#cachedAt) return;
    this.#cachedAt = version;
    // Clearing even an empty Map allocates memory, which slows a thousand registrations.
    if (this.#hits.size) this.#hits.clear();
    this.#known = undefined;
  }

  #shareKey(claims: readonly AnyClaim[]): boolean {
    return new Set(claims.map((claim) => this.#table.idOf(claim.key))).size === 1;
  }
}

function onlyOf(claims: readonly AnyClaim[]): AnyClaim | undefined {
  return claims.length === 1 ? claims[0] : undefined;
}

function activeClaims(claims: readonly AnyClaim[]): readonly AnyClaim[] {
  return contenders(claims.some(isReservation) ? claims.filter(countsBesideLazy) : claims);
}

/** Any other claim on a lazy key is assumed to come from its module, and so does not clash with it. */
function countsBesideLazy(claim: AnyClaim): boolean {
  return isReservation(claim) || !!claim.plugin;
}

/** Under `ignoreCase`, claims on one key may spell it differently. */
function spelling(claims: readonly AnyClaim[]): string {
  return claims.map((claim) => claim.key).reduce((a, b) => (a < b ? a : b));
}
