import type { IsInUse } from "../decorate/key-state.js";
import type { Step } from "../run/step.js";
import type { Key } from "./key.js";
import { LinkedList, type Link } from "./linked-list.js";

/** What `perKey` keeps for one key. */
export interface Entry extends Link<Entry> {
  readonly key: Key;
  readonly step: Step;
  readonly isInUse: IsInUse;
  /** How many of its runs are under way. */
  runs: number;
  /** The list that it is in, if it has no run under way. */
  list?: LinkedList<Entry> | undefined;
}

/** Past this many times `max`, a key is dropped even though its state is in use. */
const HARD_LIMIT = 10;

/** The keys of a `perKey`. Past `max`, it drops those that it can, the least recently used first. */
export class KeyTable {
  readonly #entries = new Map<Key, Entry>();
  /** Those with no run under way, the least recently used first. */
  readonly #idle = new LinkedList<Entry>();
  /** Older idle ones, which would have been dropped if their state had not been in use. */
  readonly #spared = new LinkedList<Entry>();
  readonly #max: number;
  #trimsSinceSweep = 0;

  constructor(max: number) {
    this.#max = max;
  }

  /** The key's entry, which is kept at least until `release`. Throws what `build` throws. */
  acquire(key: Key, build: () => Pick<Entry, "step" | "isInUse">): Entry {
    const entry = this.#entries.get(key) ?? { key, ...build(), runs: 0 };
    this.#entries.set(key, entry);
    entry.runs++;
    move(entry, undefined);
    this.#trim();
    return entry;
  }

  release(entry: Entry): void {
    if (!--entry.runs) move(entry, this.#idle);
    this.#trim();
  }

  /** For a `perKey` around this one. */
  isInUse(): boolean {
    for (const entry of this.#entries.values()) if (entry.isInUse()) return true;
    return false;
  }

  #trim(): void {
    // To ask every spared key at every run would take time in proportion to their number.
    const asksAll = ++this.#trimsSinceSweep >= this.#spared.size;
    if (asksAll) this.#trimsSinceSweep = 0;
    for (let entry = this.#spared.first; entry && this.#entries.size > this.#max;) {
      const next = entry.after;
      if (!this.#tryToDrop(entry) && !asksAll) break;
      entry = next;
    }
    for (let entry; this.#entries.size > this.#max && (entry = this.#idle.first);) {
      if (!this.#tryToDrop(entry)) move(entry, this.#spared);
    }
  }

  #tryToDrop(entry: Entry): boolean {
    if (this.#entries.size <= this.#max * HARD_LIMIT && entry.isInUse()) return false;
    move(entry, undefined);
    return this.#entries.delete(entry.key);
  }
}

function move(entry: Entry, list: Entry["list"]): void {
  entry.list?.remove(entry);
  entry.list = list;
  list?.add(entry);
}
