import { describeType } from "@muster/internal";
import { clash, contenders, type DuplicateKeyError } from "../keys/clash.js";
import { isKey, type Key } from "../keys/key.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../keys/unknown-key.js";
import type { Registration } from "./registration.js";
import { Reservation } from "./reservation.js";

export type Listed = Registration | Reservation;

/** Folding the case of a megabyte would make a miss slow, and no real key is this long. */
const LONGEST_FOLDED = 4096;

const LAZY_CLASH =
  "A key can be reserved only once. Rename one of the files, or remove one of the lazy calls.";
const ALIAS_CLASH =
  "Remove the alias from all but one. An entry with this key and `override: true` takes it.";

/**
 * Who claims which name. It keeps every claim and works out winners when asked, which is why no
 * order of registration can change an answer. An "id" is a key or an alias after case folding.
 */
export class Catalog {
  readonly name: string;
  readonly #ignoreCase: boolean;
  readonly #parent: Catalog | undefined;
  /** Each claim, under the id of its key and of each alias. No list is empty. */
  readonly #claims = new Map<string, Listed[]>();
  /** Earlier answers of `find`, hits only, so that a repeated call costs one look-up. */
  readonly #hits = new Map<unknown, Listed>();
  #known: KnownKeys | undefined;
  #changes = 0;
  #cachedAt = 0;

  constructor(name: string, ignoreCase: boolean, parent?: Catalog) {
    this.name = name;
    this.#ignoreCase = ignoreCase;
    this.#parent = parent;
  }

  fork(): Catalog {
    return new Catalog(this.name, this.#ignoreCase, this);
  }

  /** Adds a claim, or takes it back. */
  set(listed: Listed, isPresent = true): void {
    for (const name of [listed.key, ...listed.aliases]) {
      const id = this.#idOf(name);
      const claims = this.#claims.get(id)?.filter((claim) => claim !== listed) ?? [];
      if (isPresent) claims.push(listed);
      if (claims.length) this.#claims.set(id, claims);
      else this.#claims.delete(id);
    }
    this.#changes++;
    this.#dropStaleCaches();
  }

  /** The one claim behind a key or alias, if there is exactly one. Else see {@link explain}. */
  find(key: unknown): Listed | undefined {
    if (this.#parent) this.#dropStaleCaches();
    // Most keys are their own ids, and trying that first saves a quarter of a `create`.
    return this.#hits.get(key) ?? (isKey(key) ? this.#findById(this.#idOf(key)) : undefined);
  }

  /** Why {@link find} found nothing. */
  explain(key: unknown): UnknownKeyError | DuplicateKeyError {
    if (!isKey(key)) return this.knownKeys().miss(`<${describeType(key)}>`);
    const claims = this.claimsOn(key);
    return claims.length ? this.clashOf(key, claims) : this.knownKeys().miss(String(key));
  }

  /** All that a key or alias could mean: nothing, a winner, or the sides of a clash. */
  claimsOn(name: Key): readonly Listed[] {
    const id = this.#idOf(name);
    const hasKey = (claim: Listed): boolean => this.#idOf(claim.key) === id;
    // A lazy key has only its reservation's aliases, so that loading it changes no answer.
    const inForce = this.#nearest(
      id,
      (claim) =>
        hasKey(claim) || isReservation(claim) || !this.#underKey(claim.key).some(isReservation),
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
    return contenders(this.#underKey(key, (claim) => !isReservation(claim))) as Registration[];
  }

  /** The error for several claims, named by their key or else by the `name` that they fight over. */
  clashOf(name: Key, claims: readonly Listed[]): DuplicateKeyError {
    return this.#shareKey(claims)
      ? clash(
          this.name,
          spelling(claims),
          claims,
          claims.some(isReservation) ? LAZY_CLASH : undefined,
        )
      : clash(this.name, this.#idOf(name), claims, ALIAS_CLASH);
  }

  /** The reservations of a key or, without any, its contending registrations. */
  holdersOf(key: string): readonly Listed[] {
    return holders(this.#underKey(key));
  }

  /** The keys, sorted. */
  keys(): string[] {
    const keys = this.#all().map(({ key }) =>
      this.#ignoreCase ? spelling(this.holdersOf(key)) : key,
    );
    return [...new Set(keys)].sort();
  }

  /** The aliases in force, sorted. */
  aliases(): string[] {
    const aliases = new Set(this.#all().flatMap((claim) => claim.aliases));
    return [...aliases].filter((alias) => this.claimsOn(alias).length).sort();
  }

  knownKeys(): KnownKeys {
    // A fork made for one request must not index all its parent's keys again.
    if (this.#parent && !this.#claims.size) return this.#parent.knownKeys();
    this.#dropStaleCaches();
    return (this.#known ??= knownKeys(this.name, this.keys(), this.aliases()));
  }

  #findById(id: string): Listed | undefined {
    if (!this.#hits.has(id)) {
      const [found, rival] = this.claimsOn(id);
      if (found && !rival) this.#hits.set(id, found);
    }
    return this.#hits.get(id);
  }

  /** A parent does not know its forks, so that they can be collected; they ask it instead. */
  #version(): number {
    return this.#parent ? this.#changes + this.#parent.#version() : this.#changes;
  }

  #dropStaleCaches(): void {
    const version = this.#version();
    if (version === this.#cachedAt) return;
    this.#cachedAt = version;
    // Clearing even an empty Map allocates, which a thousand registrations feel.
    if (this.#hits.size) this.#hits.clear();
    this.#known = undefined;
  }

  /** The claims on `id` that pass `test`, from the first catalog up the line of forks that has any. */
  #nearest(id: string, test: (claim: Listed) => boolean): Listed[] {
    const found = this.#claims.get(id)?.filter(test) ?? [];
    return found.length || !this.#parent ? found : this.#parent.#nearest(id, test);
  }

  #underKey(key: string, test: (claim: Listed) => boolean = () => true): Listed[] {
    const id = this.#idOf(key);
    return this.#nearest(id, (claim) => this.#idOf(claim.key) === id && test(claim));
  }

  #all(): Listed[] {
    return [this.#parent ? this.#parent.#all() : [], ...this.#claims.values()].flat();
  }

  #shareKey(claims: readonly Listed[]): boolean {
    return new Set(claims.map((claim) => this.#idOf(claim.key))).size === 1;
  }

  #idOf(key: Key): string {
    const name = typeof key === "string" ? key : String(key);
    return this.#ignoreCase && name.length <= LONGEST_FOLDED ? name.toLowerCase() : name;
  }
}

export function isReservation(claim: Listed | undefined): claim is Reservation {
  return claim instanceof Reservation;
}

function holders(claims: readonly Listed[]): readonly Listed[] {
  return claims.some(isReservation) ? claims.filter(isReservation) : contenders(claims);
}

/** Under `ignoreCase`, claims on one key may spell it differently. */
function spelling(claims: readonly Listed[]): string {
  return claims.map((claim) => claim.key).reduce((a, b) => (a < b ? a : b));
}
