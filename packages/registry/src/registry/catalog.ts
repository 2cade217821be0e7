import { describeType } from "@muster/internal";
import { err, type Result } from "neverthrow";
import { clash, contenders, type DuplicateKeyError } from "../keys/clash.js";
import { isKey, type Key } from "../keys/key.js";
import { outdatedBy } from "../keys/reload.js";
import { SECOND_COPY_CURE } from "../keys/second-copy.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../keys/unknown-key.js";
import type { MissHelp } from "./plugin-entry.js";
import type { Registration } from "./registration.js";
import { isReservation, type Reservation } from "./reservation.js";
import { isInAnotherRegistry, type Published } from "./same-name.js";

/** What `register`, `lazy` or a plugin's entry puts in a registry. */
export type AnyClaim = Registration | Reservation;

/** What a registry shares with its forks. */
export interface CatalogSettings {
  readonly name: string;
  readonly tag: string;
  readonly ignoreCase: boolean;
  readonly published: Published;
  /** Whether a claim replaces the earlier ones on its key from the same file. */
  reload: boolean;
  readonly missHelp?: MissHelp | undefined;
}

const LAZY_CLASH =
  "A key can be reserved only once. Rename one of the files, or remove one of the lazy calls.";
const ALIAS_CLASH =
  "Remove the alias from all but one. An entry with this key and `override: true` takes it.";
const IN_ANOTHER_REGISTRY = "A second registry of this name has that key.";

/** Putting a megabyte in lower case would make a miss slow, and no real key is this long. */
const LONGEST_FOLDED = 4096;

/**
 * Says which entry a key or alias means, in one registry or fork. It keeps every claim (a registration,
 * or the reservation of a lazy key) and picks the winner only when asked. So the order of registration
 * changes no answer. An "id" is a key or alias, in lower case under `ignoreCase`.
 */
export class Catalog {
  readonly #parent: Catalog | undefined;
  /** Each claim, under the id of its key and of each alias. No list is empty. */
  readonly #claims = new Map<string, readonly AnyClaim[]>();
  /** The claims that `find` has found before, so that a repeated call costs one look-up. */
  readonly #hits = new Map<unknown, AnyClaim>();
  #known: KnownKeys | undefined;
  #changes = 0;
  #cachedAt = 0;

  constructor(
    readonly settings: CatalogSettings,
    parent?: Catalog,
  ) {
    this.#parent = parent;
  }

  /** Adds a claim, or removes it. */
  set(claim: AnyClaim, isPresent = true): void {
    if (isPresent && this.settings.reload) this.#dropOutdated(claim);
    for (const name of [claim.key, ...claim.aliases]) {
      const id = this.#idOf(name);
      const others = this.#claims.get(id)?.filter((other) => other !== claim) ?? [];
      const claims = isPresent ? others.concat(claim) : others;
      if (claims.length) this.#claims.set(id, claims);
      else this.#claims.delete(id);
    }
    this.#changes++;
    this.#dropStaleCaches();
  }

  /** The claim on a key or alias, if there is exactly one. Otherwise see {@link explain}. */
  find(key: unknown): AnyClaim | undefined {
    if (this.#parent) this.#dropStaleCaches();
    // Most keys equal their ids. Trying the key first saves a quarter of the time of a `create`.
    return this.#hits.get(key) ?? (isKey(key) ? this.#findById(this.#idOf(key)) : undefined);
  }

  /** Calls `use` with the registration of a key. For a lazy key, it first imports the module. */
  async withLoaded<T>(
    key: unknown,
    signal: AbortSignal | undefined,
    use: (found: Registration) => Result<T, Error> | Promise<Result<T, Error>>,
  ): Promise<Result<T, Error>> {
    const found = this.find(key);
    if (!found) return err(this.explain(key));
    if (!isReservation(found)) return use(found);
    const error = await found.load(signal);
    if (error) return err(error);
    const registered = this.registrationsOf(found.key);
    if (registered.length > 1) return err(this.clashOf(found.key, registered));
    return registered[0] ? use(registered[0]) : err(found.notRegistered());
  }

  /** Whether anything claims this key or alias. */
  has(key: unknown): boolean {
    return !!this.find(key) || (isKey(key) && this.claimsOn(key).length > 0);
  }

  /** Why {@link find} found nothing. */
  explain(key: unknown): UnknownKeyError | DuplicateKeyError {
    if (!isKey(key)) return this.knownKeys().miss(`<${describeType(key)}>`);
    const claims = this.claimsOn(key);
    if (claims.length) return this.clashOf(key, claims);
    const { name, published, missHelp } = this.settings;
    const isElsewhere = isInAnotherRegistry(name, published, String(key));
    const advice = isElsewhere
      ? `${IN_ANOTHER_REGISTRY} ${SECOND_COPY_CURE}`
      : missHelp?.(String(key));
    return this.knownKeys().miss(String(key), advice);
  }

  /** The claims that count for a key or alias: none, one winner, or several that clash. */
  claimsOn(name: Key): readonly AnyClaim[] {
    const id = this.#idOf(name);
    const hasKey = (claim: AnyClaim): boolean => this.#idOf(claim.key) === id;
    // A lazy key has only its reservation's aliases, so that loading it changes no answer.
    const keepsAliases = (claim: AnyClaim): boolean =>
      countsBesideLazy(claim) || !this.#underKey(claim.key).some(isReservation);
    const inForce = this.#nearest(id, (claim) => hasKey(claim) || keepsAliases(claim));
    const own = inForce.filter(hasKey);
    const isOverridden = own.some((claim) => claim.override);
    const aliased = inForce.filter((claim) => !isOverridden && !hasKey(claim));
    const claims = [...activeClaims(own), ...aliased];
    return claims[0] && this.#shareKey(claims) ? this.activeClaimsOf(claims[0].key) : claims;
  }

  /** The registrations that count for a key, even if it is also reserved as lazy. */
  registrationsOf(key: string): readonly Registration[] {
    // A claim that is not a reservation is a registration.
    return contenders(this.#underKey(key, (claim) => !isReservation(claim)) as Registration[]);
  }

  /** The error for a clash. It names the key if the claims have the same one, and otherwise `name`. */
  clashOf(name: Key, claims: readonly AnyClaim[]): DuplicateKeyError {
    const registry = this.settings.name;
    if (!this.#shareKey(claims)) return clash(registry, this.#idOf(name), claims, ALIAS_CLASH);
    const help = claims.every(isReservation) ? LAZY_CLASH : undefined;
    return clash(registry, spelling(claims), claims, help);
  }

  /** The claims that count for a key. A reservation hides the registrations of its module. */
  activeClaimsOf(key: string): readonly AnyClaim[] {
    return activeClaims(this.#underKey(key));
  }

  /** The keys, sorted. */
  keys(): string[] {
    const { ignoreCase } = this.settings;
    const keys = this.#all().map(({ key }) =>
      ignoreCase ? spelling(this.activeClaimsOf(key)) : key,
    );
    return [...new Set(keys)].sort();
  }

  /** The aliases that lead to an entry, sorted. */
  aliases(): string[] {
    const aliases = this.#all().flatMap((claim) => claim.aliases);
    return [...new Set(aliases)].sort().filter((alias) => this.has(alias));
  }

  knownKeys(): KnownKeys {
    // A fork made for one request must not index all its parent's keys again.
    if (this.#parent && !this.#claims.size) return this.#parent.knownKeys();
    this.#dropStaleCaches();
    return (this.#known ??= knownKeys(this.settings.name, this.keys(), this.aliases()));
  }

  #findById(id: string): AnyClaim | undefined {
    if (!this.#hits.has(id)) {
      const [claim, rival] = this.claimsOn(id);
      if (claim && !rival) this.#hits.set(id, claim);
    }
    return this.#hits.get(id);
  }

  /** The claims on `id` that pass `test`. A fork's claims hide its parent's, unless plugins own them. */
  #nearest(id: string, test: (claim: AnyClaim) => boolean): AnyClaim[] {
    const found = this.#claims.get(id)?.filter(test) ?? [];
    return this.#parent && found.every((claim) => claim.plugin)
      ? [...this.#parent.#nearest(id, test), ...found]
      : found;
  }

  #underKey(key: string, test: (claim: AnyClaim) => boolean = () => true): AnyClaim[] {
    const id = this.#idOf(key);
    return this.#nearest(id, (claim) => this.#idOf(claim.key) === id && test(claim));
  }

  #all(): AnyClaim[] {
    return [this.#parent ? this.#parent.#all() : [], ...this.#claims.values()].flat();
  }

  #idOf(key: Key): string {
    const name = String(key);
    return this.settings.ignoreCase && name.length <= LONGEST_FOLDED ? name.toLowerCase() : name;
  }

  #shareKey(claims: readonly AnyClaim[]): boolean {
    return new Set(claims.map((claim) => this.#idOf(claim.key))).size === 1;
  }

  #dropOutdated(claim: AnyClaim): void {
    const earlier = this.#underKey(claim.key, (old) => isReservation(old) === isReservation(claim));
    // Removing a parent's claim from a fork changes nothing.
    for (const old of outdatedBy(claim, earlier)) this.set(old, false);
  }

  #dropStaleCaches(): void {
    const version = this.#version();
    if (version === this.#cachedAt) return;
    this.#cachedAt = version;
    this.#hits.clear();
    this.#known = undefined;
  }

  /** Grows with each change, in a parent too. A parent keeps no list of its forks, so they can be freed. */
  #version(): number {
    return this.#changes + (this.#parent ? this.#parent.#version() : 0);
  }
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
