import { ignoreRejection, isResult, isThenable } from "@muster/internal";
import { ok } from "neverthrow";
import { read } from "../inspect/read.js";
import { notAMember, recordKeys, type Mapper } from "./input.js";

/** One interface over every kind of input of `collectAsync` and `partitionAsync`. */
export interface Source {
  /** A record's keys. */
  keys: string[] | undefined;
  /** How many items there are; `Infinity` if that is not known in advance. */
  size: number;
  isAsync: boolean;
  open(): Iterator<unknown> | AsyncIterator<unknown>;
  /** Starts the work on the item that was read at `index`. */
  start(item: unknown, index: number): unknown;
}

/** Refuses a wrong input at once, and runs none of the caller's iterators. Adds each item to `started`. */
export function sourceOf(
  input: unknown,
  fn: Mapper | undefined,
  started?: Map<string | number, unknown>,
): Source {
  const keys = recordKeys(input, true);
  const work = fn ?? ((item: unknown) => item);
  const start: Mapper = !started
    ? work
    : (item, key) => {
        started.set(key, item);
        return work(item, key);
      };
  if (keys) {
    const record = input as Record<string, unknown>;
    // A getter must run only once, when its turn comes, so this check assumes that it gives a Result.
    const held = Object.getOwnPropertyDescriptors(record);
    checkMembers(
      keys.map((key): unknown => (held[key]?.get ? ok() : held[key]?.value)),
      fn,
      keys,
    );
    return {
      ...listSource(keys),
      keys,
      start: (key) => start(record[key as string], key as string),
    };
  }
  if (Array.isArray(input) || input instanceof Set || input instanceof Map) {
    // A copy, so that the caller may change the list while the work runs.
    const items = [...(input as Iterable<unknown>)];
    checkMembers(items, fn);
    return { ...listSource(items), start };
  }
  const iterable = input as Iterable<unknown> & AsyncIterable<unknown>;
  const isAsync = Symbol.asyncIterator in iterable;
  const open = isAsync ? Symbol.asyncIterator : Symbol.iterator;
  return { keys, size: Infinity, isAsync, open: () => iterable[open](), start };
}

function listSource(items: unknown[]): Omit<Source, "start"> {
  return { keys: undefined, size: items.length, isAsync: false, open: () => items.values() };
}

function checkMembers(members: unknown[], fn: Mapper | undefined, keys?: string[]): void {
  for (const member of members) {
    if (typeof member !== "object") continue;
    // Promises and ResultAsyncs are running already, and may reject before their turn or after an
    // abort. Other thenables are left alone: for a query builder, `then` is what starts the work.
    if (read(member, "constructor") === Promise || read(member, "andThen")) ignoreRejection(member);
  }
  const wrong = fn ? -1 : members.findIndex((member) => !isThenable(member) && !isResult(member));
  if (wrong >= 0) throw notAMember(keys?.[wrong] ?? wrong, members[wrong]);
}
