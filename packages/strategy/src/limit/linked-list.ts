/** What a list needs of its items. Only the list touches these. */
export interface Link<Item> {
  before?: Item | undefined;
  after?: Item | undefined;
}

/**
 * A list whose items join at the end and leave from anywhere, in constant time. A Set would do,
 * but finds its first item only after passing over all that were deleted before it.
 */
export class LinkedList<Item extends Link<Item>> {
  first: Item | undefined;
  last: Item | undefined;
  size = 0;

  add(item: Item): void {
    item.before = this.last;
    if (this.last) this.last.after = item;
    else this.first = item;
    this.last = item;
    this.size++;
  }

  /** Says whether the item was in it. */
  remove(item: Item): boolean {
    const { before, after } = item;
    if (!before && this.first !== item) return false;
    if (before) before.after = after;
    else this.first = after;
    if (after) after.before = before;
    else this.last = before;
    item.before = item.after = undefined;
    this.size--;
    return true;
  }
}
