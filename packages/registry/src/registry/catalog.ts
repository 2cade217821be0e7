import { describeType } from "@muster/internal";
import { clash, contenders, type DuplicateKeyError } from "../keys/clash.js";
import { isKey, type Key } from "../keys/key.js";
import { SECOND_COPY_CURE } from "../keys/second-copy.js";
import type { Source } from "../keys/source.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../keys/unknown-key.js";
import { ClaimTable, isReservation, type Listed } from "./claim-table.js";
import { announce, hasNamesakeWith, type Namesake } from "./namesakes.js";
import type { Registration } from "./registration.js";

const LAZY_CLASH =
  "A key can be reserved only once. Rename one of the files, or remove one of the lazy calls.";
const ALIAS_CLASH =
  "Remove the alias from all but one. An entry with this key and `override: true` takes it.";
const IN_NAMESAKE = "A second registry of this name has that key.";

/**
 * Who claims which name. It keeps every claim and works out winners when asked, which is why no
 * order of registration can change an answer.
 */
export class Catalog {
  readonly name: string;
  readonly #parent: Catalog | undefined;
  readonly #table: ClaimTable;
  readonly #namesake: Namesake;
  /** Earlier answers of `find`, hits only, so that a repeated call costs one look-up. */
  readonly #hits = new Map<unknown, Listed>();
  /** What a host adds to the help of each miss. */
  #missHelp: string | undefined;
  #known: KnownKeys | undefined;
  #cachedAt = 0;

  constructor(name: string, ignoreCase: boolean, source: Source, parent?: Catalog) {
    this.name = name;
    this.#parent = parent;
    this.#table = new ClaimTable(ignoreCase, parent && parent.#table);
    this.#namesake = parent
      ? parent.#namesake
      : announce(name, source, (key) => this.claimsOn(key).length > 0);
  }

  get ignoreCase(): boolean {
    return this.#table.ignoreCase;
  }

  fork(missHelp = this.#missHelp): Catalog {
    const fork = new Catalog(this.name, this.ignoreCase, this.#namesake.source, this);
    fork.#missHelp = missHelp;
    return fork;
  }

  /** From here on, a claim replaces the earlier ones on its key from the same file. */
  allowReload(): void {
    this.#table.isReloading = true;
  }

  /** Adds a claim, or takes it back. */
  set(listed: Listed, isPresent = true): void {
    this.#table.set(listed, isPresent);
    this.#dropStaleCaches();
  }

  /** The one claim behind a key or alias, if there is exactly one. Else see {@link explain}. */
  find(key: unknown): Listed | undefined {
    if (this.#parent) this.#dropStaleCaches();
    // Most keys are their own ids, and trying that first saves a quarter of a `create`.
    return this.#hits.get(key) ?? (isKey(key) ? this.#findById(this.#table.idOf(key)) : undefined);
  }

  /** Why {@link find} found nothing. */
  explain(key: unknown): UnknownKeyError | DuplicateKeyError {
    if (!isKey(key)) return this.knownKeys().miss(`<${describeType(key)}>`);
    const claims = this.claimsOn(key);
    if (claims.length) return this.clashOf(key, claims);
    const isElsewhere = hasNamesakeWith(this.name, this.#namesake, String(key));
    const advice = isElsewhere ? `${IN_NAMESAKE} ${SECOND_COPY_CURE}` : this.#missHelp;
    return this.knownKeys().miss(String(key), advice);
  }

  /** All that a key or alias could mean: nothing, a winner, or the sides of a clash. */
  claimsOn(name: Key): readonly Listed[] {
    const id = this.#table.idOf(name);
    const hasKey = (claim: Listed): boolean => this.#table.idOf(claim.key) === id;
    // A lazy key has only its reservation's aliases, so that loading it changes no answer.
    const inForce = this.#table.nearest(
      id,
      (claim) =>
        hasKey(claim) ||
        countsBesideLazy(claim) ||
        !this.#table.underKey(claim.key).some(isReservation),
    );
    const own = inForce.filter(hasKey);
    const aliased = own.some((claim) => claim.override)
      ? []
      : inForce.filter((claim) => !hasKey(claim));
    const claims = [...holders(own), ...aliased];
    return claims[0] && this.#shareKey(claims) ? this.holdersOf(claims[0].key) : claims;
  }

  /** The contending registrations of a key, lazy or not. */
  registrationsOf(key: string): readonly Registration[] {
    // What is no reservation is a registration.
    return contenders(
      this.#table.underKey(key, (claim) => !isReservation(claim)),
    ) as Registration[];
  }

  /** The error for several claims, named by their key or else by the `name` that they fight over. */
  clashOf(name: Key, claims: readonly Listed[]): DuplicateKeyError {
    return this.#shareKey(claims)
      ? clash(
          this.name,
          spelling(claims),
          claims,
          claims.every(isReservation) ? LAZY_CLASH : undefined,
        )
      : clash(this.name, this.#table.idOf(name), claims, ALIAS_CLASH);
  }

  /** The reservations of a key or, without any, its contending registrations. */
  holdersOf(key: string): readonly Listed[] {
    return holders(this.#table.underKey(key));
  }

  /** The keys, sorted. */
  keys(): string[] {
    const keys = this.#table
      .all()
      .map(({ key }) => (this.#table.ignoreCase ? spelling(this.holdersOf(key)) : key));
    return [...new Set(keys)].sort();
  }

  /** The aliases in force, sorted. */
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

  #findById(id: string): Listed | undefined {
    const found = this.#hits.get(id) ?? this.#table.undisputed(id) ?? onlyOf(this.claimsOn(id));
    if (found) this.#hits.set(id, found);
    return found;
  }

  #dropStaleCaches(): void {
    const { version } = this.#table;
    if (version === this.#cachedAt) return;
    this.#cachedAt = version;
    // Clearing even an empty Map allocates, which a thousand registrations feel.
    if (this.#hits.size) this.#hits.clear();
    this.#known = undefined;
  }

  #shareKey(claims: readonly Listed[]): boolean {
    return new Set(claims.map((claim) => this.#table.idOf(claim.key))).size === 1;
  }
}

function onlyOf(claims: readonly Listed[]): Listed | undefined {
  return claims.length === 1 ? claims[0] : undefined;
}

function holders(claims: readonly Listed[]): readonly Listed[] {
  return contenders(claims.some(isReservation) ? claims.filter(countsBesideLazy) : claims);
}

/** Any other claim on a lazy key is taken to come from its module, and so is no rival. */
function countsBesideLazy(claim: Listed): boolean {
  return isReservation(claim) || !!claim.plugin;
}

/** Under `ignoreCase`, claims on one key may spell it differently. */
function spelling(claims: readonly Listed[]): string {
  return claims.map((claim) => claim.key).reduce((a, b) => (a < b ? a : b));
}
