import { sharedGlobally } from "../keys/global.js";
import { describeSource, type Source } from "../keys/source.js";

/** What a registry shows to others of the same name, in any copy of this package. */
export interface Published {
  /** Where it was defined. */
  readonly source: Source;
  has: ((key: string) => boolean) | undefined;
}

/** Only a help text depends on these lists, so above this many names the oldest is dropped. */
const MOST_NAMES = 1000;

function byName(): Map<string, WeakRef<Published>[]> {
  return sharedGlobally("births", "registries", () => new Map<string, WeakRef<Published>[]>());
}

/**
 * Lets registries of the same name find this one, for as long as it keeps the returned value. It
 * replaces a registry that the same line of code defined earlier, such as that of a finished test.
 */
export function publish(name: string, source: Source, has: Published["has"]): Published {
  const published = { source, has };
  if (typeof WeakRef === "undefined") return published;
  const names = byName();
  const kept = [new WeakRef(published)];
  for (const held of names.get(name) ?? []) {
    const other = held.deref();
    if (other && describeSource(other.source) !== describeSource(source)) kept.push(held);
    else release(held);
  }
  names.set(name, kept);
  if (names.size > MOST_NAMES) {
    const [oldest = name] = names.keys();
    names.get(oldest)?.forEach(release);
    names.delete(oldest);
  }
  return published;
}

/** Whether a registry of this name, other than `self`, has the key. */
export function isInAnotherRegistry(name: string, self: Published, key: string): boolean {
  const all = byName().get(name) ?? [];
  return all.some((held) => held.deref() !== self && held.deref()?.has?.(key));
}

/** Frees the registry. A WeakRef keeps its target until the task ends, so a loop would keep them all. */
function release(held: WeakRef<Published>): void {
  const published = held.deref();
  if (published) published.has = undefined;
}
