/**
 * A reference count that keeps a slot taken until a run, and all work that it left running, has
 * ended. A layer that may stop waiting for some work retains the lease, and releases it when that
 * work does end. A lease starts retained once, and retains the lease around it until it is free.
 */
export class Lease {
  #count = 1;
  readonly #outer: Lease | undefined;
  readonly #onFree: () => void;

  constructor(outer: Lease | undefined, onFree: () => void) {
    this.#outer = outer?.retain();
    this.#onFree = onFree;
  }

  /** Returns the lease to release later, or nothing if it was already free. */
  retain(): this | undefined {
    if (!this.#count) return undefined;
    this.#count++;
    return this;
  }

  release(): void {
    if (--this.#count) return;
    this.#onFree();
    this.#outer?.release();
  }
}
