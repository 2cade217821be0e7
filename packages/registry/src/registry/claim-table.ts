import type { Key } from "../keys/key.js";
import { outdatedBy } from "../keys/reload.js";
import type { Registration } from "./registration.js";
import { Reservation } from "./reservation.js";

/** What `register`, `lazy` or a plugin's entry puts in a registry. */
export type AnyClaim = Registration | Reservation;

/** Putting a megabyte in lower case would make a miss slow, and no real key is this long. */
const LONGEST_FOLDED = 4096;

/** Stores the claims of one registry or fork. An "id" is a key or alias, in lower case under `ignoreCase`. */
export class ClaimTable {
  /** Whether a claim replaces the earlier ones from its file. Forks use the value of their root. */
  isReloading = false;
  readonly #parent: ClaimTable | undefined;
  readonly #root: ClaimTable;
  /** Each claim, under the id of its key and of each alias. No list is empty. */
  readonly #claims = new Map<string, readonly AnyClaim[]>();
  #changes = 0;

  constructor(
    readonly ignoreCase: boolean,
    parent?: ClaimTable,
  ) {
    this.#parent = parent;
    this.#root = parent ? parent.#root : this;
  }

  /** Grows with each change, in a parent too. A parent keeps no list of its forks, so they can be freed. */
  get version(): number {
    return this.#parent ? this.#changes + this.#parent.version : this.#changes;
  }

  get isEmpty(): boolean {
    return !this.#claims.size;
  }

  /** Adds a claim, or removes it. */
  set(changed: AnyClaim, isPresent: boolean): void {
    if (isPresent && this.#root.isReloading) this.#dropOutdated(changed);
    this.#setUnder(changed.key, changed, isPresent);
    for (const alias of changed.aliases) this.#setUnder(alias, changed, isPresent);
    this.#changes++;
  }

  /** A shortcut: this table's only claim on `id` wins, if `id` is its key and no plugin owns it. */
  onlyClaim(id: string): AnyClaim | undefined {
    const claims = this.#claims.get(id);
    const only = claims?.length === 1 ? claims[0] : undefined;
    return only?.key === id && !only.plugin ? only : undefined;
  }

  /** The claims on `id` that pass `test`. A fork's claims hide its parent's, unless plugins own them. */
  nearest(id: string, test: (claim: AnyClaim) => boolean): AnyClaim[] {
    const found = this.#claims.get(id)?.filter(test) ?? [];
    return this.#parent && found.every((claim) => claim.plugin)
      ? [...this.#parent.nearest(id, test), ...found]
      : found;
  }

  underKey(key: string, test: (claim: AnyClaim) => boolean = () => true): AnyClaim[] {
    const id = this.idOf(key);
    return this.nearest(id, (claim) => this.idOf(claim.key) === id && test(claim));
  }

  all(): AnyClaim[] {
    return [this.#parent?.all() ?? [], ...this.#claims.values()].flat();
  }

  idOf(key: Key): string {
    const name = typeof key === "string" ? key : String(key);
    return this.ignoreCase && name.length <= LONGEST_FOLDED ? name.toLowerCase() : name;
  }

  #setUnder(name: string, changed: AnyClaim, isPresent: boolean): void {
    const id = this.idOf(name);
    const others = this.#claims.get(id)?.filter((claim) => claim !== changed);
    // A literal, because `push` would reserve room for 17 claims under every key.
    if (isPresent) this.#claims.set(id, others ? [...others, changed] : [changed]);
    else if (others?.length) this.#claims.set(id, others);
    else this.#claims.delete(id);
  }

  #dropOutdated(changed: AnyClaim): void {
    const id = this.idOf(changed.key);
    const earlier = (this.#claims.get(id) ?? []).filter(
      (claim) => this.idOf(claim.key) === id && isReservation(claim) === isReservation(changed),
    );
    for (const claim of outdatedBy(changed, earlier)) this.set(claim, false);
  }
}

export function isReservation(claim: AnyClaim | undefined): claim is Reservation {
  return claim instanceof Reservation;
}
