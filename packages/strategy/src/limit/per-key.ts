import { expectCount, expectFunction, expectKnownKeys, expectName } from "@muster/internal";
import { collectState, declareState } from "../decorate/key-state.js";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { nodeOf, publishStep } from "../define/node.js";
import type { StrategyOptions } from "../define/strategy.js";
import { planAndRun } from "../run/enter.js";
import { failUnexpectedly, type Step } from "../run/step.js";
import { KeyTable, type Entry } from "./key-table.js";
import { keyFor, type Key } from "./key.js";
import { withLease } from "./with-lease.js";

/** The options of {@link perKey}. */
export interface PerKeyOptions<Input> extends StrategyOptions<Input> {
  /** Default `"perKey"`. */
  readonly name?: string | undefined;
  /**
   * How many strategies to keep: a whole number from 1. Default 1,000. Past it, the least recently
   * used is dropped, and starts afresh if its key comes back.
   *
   * A key with a run under way is never dropped. Up to ten times `max`, a key is also kept while a
   * `rateLimit` that `make` built has quota in use, or a breaker is not closed or has counted a failure
   * within the longer of its `resetMs` and `windowMs`.
   */
  readonly max?: number | undefined;
}

/**
 * Gives each key a strategy of its own, so that one tenant or host cannot fill another's queue or
 * open its circuit. Always async.
 *
 * Any primitive is a key, `undefined` and `null` too. If `keyOf` gives an object, or it or `make`
 * throws, the run fails with `UnexpectedError`. The condition of what `make` gives is not asked.
 *
 * @example
 * perKey((order: Order) => order.tenant, () => limit(carrier, { concurrency: 2 }));
 */
export function perKey<Input, K extends Key, Output, Error>(
  keyOf: (input: Input) => K,
  make: (key: K) => AnyStrategy<Input, Output, Error>,
  options?: PerKeyOptions<NoInfer<Input>>,
): AsyncStrategy<Input, Output, Error>;
export function perKey(
  keyOf: (input: never) => Key,
  make: (key: Key) => unknown,
  options: PerKeyOptions<never> = {},
): unknown {
  expectFunction("keyOf", keyOf);
  expectFunction("make", make);
  expectKnownKeys("perKey", options, ["name", "when", "max"]);
  const { name = "perKey", when, max = 1000 } = options;
  expectName("name", name);
  expectCount("max", max);
  const table = new KeyTable(max);
  declareState(() => table.isInUse());

  function build(key: Key): Pick<Entry, "step" | "isInUse"> {
    const [node, isInUse] = collectState(() => nodeOf("what make returns", make(key)));
    return { step: planAndRun(node.name, true, node.plan), isInUse };
  }

  const step: Step = (input, scope) => {
    let entry: Entry;
    try {
      const key = keyFor(keyOf, input);
      entry = table.acquire(key, () => build(key));
    } catch (cause) {
      return failUnexpectedly(name, scope, cause);
    }
    return withLease(entry.step, input, scope, () => table.release(entry));
  };
  return publishStep(name, step, true, when);
}
