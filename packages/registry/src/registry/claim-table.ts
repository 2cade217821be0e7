import type { Key } from "../keys/key.js";
import { outdatedBy } from "../keys/reload.js";
import type { Registration } from "./registration.js";
import { Reservation } from "./reservation.js";

export type Listed = Registration | Reservation;

/** Folding the case of a megabyte would make a miss slow, and no real key is this long. */
const LONGEST_FOLDED = 4096;

/** Every claim of a registry, above those of its parent. An "id" is a name after case folding. */
export class ClaimTable {
  /** Whether a claim replaces the earlier ones from its file. Forks follow their root. */
  isReloading = false;
  readonly #parent: ClaimTable | undefined;
  readonly #root: ClaimTable;
  /** Each claim, under the id of its key and of each alias. No list is empty. */
  readonly #claims = new Map<string, readonly Listed[]>();
  #changes = 0;

  constructor(
    readonly ignoreCase: boolean,
    parent?: ClaimTable,
  ) {
    this.#parent = parent;
    this.#root = parent ? parent.#root : this;
  }

  /** A parent does not know its forks, so that they can be collected; they ask it instead. */
  get version(): number {
    return this.#parent ? this.#changes + this.#parent.version : this.#changes;
  }

  get isEmpty(): boolean {
    return !this.#claims.size;
  }

  /** Adds a claim, or takes it back. */
  set(listed: Listed, isPresent: boolean): void {
    if (isPresent && this.#root.isReloading) this.#dropOutdated(listed);
    this.#setUnder(listed.key, listed, isPresent);
    for (const alias of listed.aliases) this.#setUnder(alias, listed, isPresent);
    this.#changes++;
  }

  /** The claim on `id` if it is this table's only one, and `id` is its key: no rule can unseat that. */
  undisputed(id: string): Listed | undefined {
    const claims = this.#claims.get(id);
    const only = claims?.length === 1 ? claims[0] : undefined;
    return only?.key === id && !only.plugin ? only : undefined;
  }

  /** The claims on `id` that pass `test`. A fork's claims hide its parent's, unless plugins own them. */
  nearest(id: string, test: (claim: Listed) => boolean): Listed[] {
    const found = this.#claims.get(id)?.filter(test) ?? [];
    return this.#parent && found.every((claim) => claim.plugin)
      ? [...this.#parent.nearest(id, test), ...found]
      : found;
  }

  underKey(key: string, test: (claim: Listed) => boolean = () => true): Listed[] {
    const id = this.idOf(key);
    return this.nearest(id, (claim) => this.idOf(claim.key) === id && test(claim));
  }

  all(): Listed[] {
    return [this.#parent?.all() ?? [], ...this.#claims.values()].flat();
  }

  idOf(key: Key): string {
    const name = typeof key === "string" ? key : String(key);
    return this.ignoreCase && name.length <= LONGEST_FOLDED ? name.toLowerCase() : name;
  }

  #setUnder(name: string, listed: Listed, isPresent: boolean): void {
    const id = this.idOf(name);
    const others = this.#claims.get(id)?.filter((claim) => claim !== listed);
    // A literal, because `push` would reserve room for 17 claims under every key.
    if (isPresent) this.#claims.set(id, others ? [...others, listed] : [listed]);
    else if (others?.length) this.#claims.set(id, others);
    else this.#claims.delete(id);
  }

  #dropOutdated(listed: Listed): void {
    const id = this.idOf(listed.key);
    const earlier = (this.#claims.get(id) ?? []).filter(
      (claim) => this.idOf(claim.key) === id && isReservation(claim) === isReservation(listed),
    );
    for (const claim of outdatedBy(listed, earlier)) this.set(claim, false);
  }
}

export function isReservation(claim: Listed | undefined): claim is Reservation {
  return claim instanceof Reservation;
}
