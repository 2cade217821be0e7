import { describeType } from "@muster/internal";
import { clash, contenders, type DuplicateKeyError } from "../keys/clash.js";
import { compareText, isKey } from "../keys/key.js";
import { knownKeys, type KnownKeys, type UnknownKeyError } from "../keys/unknown-key.js";
import { Registration } from "./registration.js";
import { Reservation } from "./reservation.js";

export type Listed = Registration | Reservation;

/** Folding the case of a megabyte would make a miss slow, and no real key is this long. */
const LONGEST_FOLDED = 4096;

const CLASH_HELP = {
  lazy: "A key can be reserved only once. Rename one of the files, or remove one of the lazy calls.",
  alias: "Remove the alias from all but one. An entry with this key and `override: true` takes it.",
};

/**
 * Who claims which name. It keeps every claim and works out winners when asked, which is why no
 * order of registration can change an answer. An "id" is a key or alias after case folding.
 */
export class Catalog {
  private readonly byKey = new Map<string, Listed[]>();
  private readonly byAlias = new Map<string, Listed[]>();
  /** Earlier answers of `find`, hits only, so that a repeated call costs one look-up. */
  private readonly hits = new Map<unknown, Listed>();
  private known: KnownKeys | undefined;
  private changes = 0;
  private cachedAt = 0;

  constructor(
    readonly name: string,
    private readonly ignoreCase: boolean,
    private readonly parent?: Catalog,
  ) {}

  fork(): Catalog {
    return new Catalog(this.name, this.ignoreCase, this);
  }

  add(listed: Listed): void {
    this.edit(listed, (claims) => [...claims, listed]);
  }

  remove(listed: Listed): void {
    this.edit(listed, (claims) => claims.filter((claim) => claim !== listed));
  }

  /** The one claim behind a key or alias, if there is exactly one. Else see {@link explain}. */
  find(key: unknown): Listed | undefined {
    this.dropStaleCaches();
    return this.hits.get(key) ?? this.findAndRemember(key);
  }

  /** Why {@link find} found nothing. */
  explain(key: unknown): UnknownKeyError | DuplicateKeyError {
    const claims = this.claimsOn(key);
    if (claims.length) return this.clashOf(String(key), claims);
    return this.knownKeys().miss(isKey(key) ? String(key) : `<${describeType(key)}>`);
  }

  /** All that a key or alias could mean: nothing, a winner, or the sides of a clash. */
  claimsOn(key: unknown): readonly Listed[] {
    if (!isKey(key)) return [];
    const id = this.idOf(String(key));
    const claims = this.nearest((catalog) => {
      const own = catalog.byKey.get(id) ?? [];
      if (own.some((claim) => claim.override)) return own;
      const aliased = catalog.byAlias.get(id)?.filter((claim) => this.keepsAliases(claim)) ?? [];
      return [...holders(own), ...aliased];
    });
    const [first] = claims;
    return first && this.shareKey(claims) ? this.holdersOf(first.key) : claims;
  }

  /** The reservations of a key or, without any, its contending registrations. */
  holdersOf(key: string): readonly Listed[] {
    return holders(this.nearest((catalog) => catalog.byKey.get(this.idOf(key)) ?? []));
  }

  /** The contending registrations of a key, lazy or not. */
  registrationsOf(key: string): readonly Registration[] {
    const isRegistration = (claim: Listed): claim is Registration => claim instanceof Registration;
    return contenders(
      this.nearest((catalog) => catalog.byKey.get(this.idOf(key))?.filter(isRegistration) ?? []),
    );
  }

  /** The error for several claims, named by their key or else by the `name` that they fight over. */
  clashOf(name: string, claims: readonly Listed[]): DuplicateKeyError {
    if (!this.shareKey(claims)) return clash(this.name, this.idOf(name), claims, CLASH_HELP.alias);
    const help = claims.some(isReservation) ? CLASH_HELP.lazy : undefined;
    return clash(this.name, spelling(claims), claims, help);
  }

  keys(): string[] {
    return [...this.ids("byKey")].map((id) => spelling(this.holdersOf(id))).sort(compareText);
  }

  /** The aliases in force, each with the key that it leads to. One that clashes leads to none. */
  aliases(): Map<string, string | undefined> {
    const aliases = new Map<string, string | undefined>();
    for (const id of this.ids("byAlias")) {
      const claims = this.claimsOn(id);
      const written = this.nearest((catalog) => catalog.byAlias.get(id) ?? [])
        .flatMap((claim) => claim.aliases.filter((alias) => this.idOf(alias) === id))
        .sort();
      const key = this.shareKey(claims) ? spelling(claims) : undefined;
      if (claims.length && this.idOf(key ?? "") !== id) aliases.set(written[0] ?? id, key);
    }
    return aliases;
  }

  knownKeys(): KnownKeys {
    this.dropStaleCaches();
    if (this.known) return this.known;
    const keys = this.keys();
    return (this.known = knownKeys(this.name, keys, new Set([...keys, ...this.aliases().keys()])));
  }

  private findAndRemember(key: unknown): Listed | undefined {
    const claims = this.claimsOn(key);
    const found = claims.length === 1 ? claims[0] : undefined;
    // Only the registered spellings: users could send endless mixtures of case.
    const name = found && String(key);
    if (name && (name === found.key || name === this.idOf(name))) this.hits.set(key, found);
    return found;
  }

  private edit(listed: Listed, change: (claims: Listed[]) => Listed[]): void {
    const apply = (index: Map<string, Listed[]>, id: string): void => {
      const claims = change(index.get(id) ?? []);
      if (claims.length) index.set(id, claims);
      else index.delete(id);
    };
    const id = this.idOf(listed.key);
    apply(this.byKey, id);
    for (const alias of new Set(listed.aliases.map((name) => this.idOf(name)))) {
      if (alias !== id) apply(this.byAlias, alias);
    }
    this.changes++;
  }

  /** A parent does not know its forks, so that they can be collected; they ask it instead. */
  private version(): number {
    return this.parent ? this.changes + this.parent.version() : this.changes;
  }

  private dropStaleCaches(): void {
    const version = this.version();
    if (version === this.cachedAt) return;
    this.cachedAt = version;
    this.hits.clear();
    this.known = undefined;
  }

  /** What the first catalog that has any says, from this one up through its parents. */
  private nearest<T>(read: (catalog: Catalog) => readonly T[]): readonly T[] {
    const found = read(this);
    return found.length || !this.parent ? found : this.parent.nearest(read);
  }

  private ids(index: "byKey" | "byAlias"): Set<string> {
    return new Set([...(this.parent?.ids(index) ?? []), ...this[index].keys()]);
  }

  /** A lazy key has only its reservation's aliases, so that loading it changes no answer. */
  private keepsAliases(claim: Listed): boolean {
    const id = this.idOf(claim.key);
    return (
      isReservation(claim) ||
      !this.nearest((catalog) => catalog.byKey.get(id)?.filter(isReservation) ?? []).length
    );
  }

  private shareKey(claims: readonly Listed[]): boolean {
    return new Set(claims.map((claim) => this.idOf(claim.key))).size === 1;
  }

  private idOf(name: string): string {
    return this.ignoreCase && name.length <= LONGEST_FOLDED ? name.toLowerCase() : name;
  }
}

function isReservation(claim: Listed): claim is Reservation {
  return claim instanceof Reservation;
}

function holders(claims: readonly Listed[]): readonly Listed[] {
  return claims.some(isReservation) ? claims.filter(isReservation) : contenders(claims);
}

/** Under `ignoreCase`, claims on one key may spell it differently. */
function spelling(claims: readonly Listed[]): string {
  return claims.map((claim) => claim.key).reduce((a, b) => (a < b ? a : b));
}
