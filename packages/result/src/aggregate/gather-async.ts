import { expectCount, expectSignal, misuse } from "@muster/internal";
import { AbortError } from "../errors/built-in.js";
import { applyPathOf, readArguments, type CollectOptions } from "./path-of.js";
import { runPool } from "./pool.js";
import { sourceOf } from "./source.js";
import { addOutcome, type Tally } from "./tally.js";

/** The options of `collectAsync` and `partitionAsync`. */
export interface CollectAsyncOptions<
  Signal = AbortSignal | undefined,
  Item = unknown,
  Key = string | number,
> extends CollectOptions<Item, Key> {
  /**
   * How many items to work on at once, from 1. The next item is read only when a slot is free.
   * Default: all of them, or 1 with `stopOnError`.
   */
  concurrency?: number | undefined;
  /**
   * After it fires nothing new starts, work under way is awaited, and the input's iterator is closed
   * (without waiting, if it is itself waiting for an item). If any input may remain, one
   * `AbortError` ends the list of failures.
   */
  signal?: Signal | undefined;
  /**
   * After a failure nothing new starts, and the input's iterator is closed. Work under way is
   * awaited, and its failures are reported too. Items that never started get no error. It requires
   * `fn`, since ready-made promises have all started. Default `false`.
   */
  stopOnError?: boolean | undefined;
}

/**
 * The core of `collectAsync` and `partitionAsync`, taking `(input, fn?, options?)` or
 * `(input, options)`. Misuse throws at once; the promise never rejects.
 */
export function gatherAsync(input: unknown, second: unknown, third: unknown): Promise<Tally> {
  const { fn, pathOf, options } = readArguments(second, third, typeof second === "object");
  const { stopOnError = false, signal } = options as CollectAsyncOptions;
  const { concurrency = stopOnError ? 1 : Infinity } = options as CollectAsyncOptions;
  if (typeof stopOnError !== "boolean") throw misuse("stopOnError", "a boolean", stopOnError);
  if (stopOnError && !fn) {
    throw new TypeError("stopOnError needs fn: without it, all of the work has already started");
  }
  expectCount("concurrency", concurrency);
  expectSignal(signal);

  const items = pathOf && new Map<string | number, unknown>();
  const source = sourceOf(input, fn, items);
  return runPool(source, concurrency, signal, stopOnError).then(({ outcomes, aborted }) => {
    const tally: Tally = { values: source.keys ? {} : [], failures: [] };
    outcomes.forEach((outcome, index) => {
      const key = source.keys?.[index] ?? index;
      // There is no item where an iterator or a getter threw.
      if (!addOutcome(tally, key, outcome) && pathOf && items?.has(key))
        applyPathOf(tally.failures, pathOf, items.get(key), key);
    });
    if (aborted)
      tally.failures.push({ path: [], error: new AbortError({ cause: signal?.reason }) });
    return tally;
  });
}
