import { expectCount, expectFunction, expectKnownKeys, expectName } from "@muster/internal";
import type { AnyStrategy, AsyncStrategy } from "../define/contract.js";
import { guard, nodeOf, publish, type Node } from "../define/node.js";
import type { StrategyOptions } from "../define/strategy.js";
import { planAndRun } from "../run/enter.js";
import { failUnexpectedly, type Step } from "../run/step.js";
import { Chain, type Link } from "./chain.js";
import { holding } from "./holding.js";
import { keyFor, type Key } from "./key.js";

export interface PerKeyOptions<Input> extends StrategyOptions<Input> {
  /** Default `"perKey"`. */
  readonly name?: string | undefined;
  /** How many strategies to keep: a whole number from 1. Default 1,000. */
  readonly max?: number | undefined;
}

interface Kept extends Link<Kept> {
  readonly key: Key;
  readonly step: Step;
  /** How many of its runs are under way. */
  runs: number;
}

/**
 * Gives each key a strategy of its own, so that one tenant or host cannot fill another's queue or
 * open its circuit. Past `max`, the least recently used with no run under way is dropped, and
 * starts afresh if its key comes back. Always async.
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
  const byKey = new Map<Key, Kept>();
  /** Those with no run under way, the least recently used first. */
  const idle = new Chain<Kept>();

  function trim(): void {
    for (let oldest; byKey.size > max && (oldest = idle.first);) {
      idle.remove(oldest);
      byKey.delete(oldest.key);
    }
  }

  function build(key: Key): Kept {
    const { name, plan } = nodeOf("what make returns", make(key));
    return { key, step: planAndRun({ name, isAsync: true, plan }), runs: 0 };
  }

  function take(key: Key): Kept {
    const kept = byKey.get(key) ?? build(key);
    byKey.set(key, kept);
    kept.runs++;
    idle.remove(kept);
    trim();
    return kept;
  }

  const fixed: Step = (input, scope) => {
    let kept: Kept;
    try {
      kept = take(keyFor(keyOf, input));
    } catch (cause) {
      return failUnexpectedly(name, scope, cause);
    }
    return holding(kept.step, input, scope, () => {
      if (!--kept.runs) idle.add(kept);
      trim();
    });
  };
  const explain: Node["explain"] = () => ({ name, applies: true });
  return publish(
    guard({ name, isAsync: true, fixed, plan: () => fixed, explain, members: [] }, when),
  );
}
