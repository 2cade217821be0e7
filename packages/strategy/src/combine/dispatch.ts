import { expectName, misuse } from "@muster/internal";
import type { AbortError } from "@muster/result";
import type { Result, ResultAsync } from "neverthrow";
import type { BaseStrategy } from "../define/contract.js";
import { explainThrow } from "../define/explanation.js";
import { nodeOf, type Node } from "../define/node.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import type { RunOptions } from "../run/run.js";
import { combine, readCombination, type CombineOptions } from "./combination.js";
import { decline, explainAmong } from "./decline.js";
import type { Decided, ErrorOf, FailureOf, InputOf, IsAsync, Member, OutputOf } from "./members.js";
import { quote } from "./quote.js";

/** The union of a table's strategies. */
type Entry<Table, Key = keyof Table> = Table[Key & keyof Table] extends infer S extends Member
  ? S
  : never;

/** The tag values that select the key `K`: `7` and `"7"` are one key, and so are `true` and `"true"`. */
type TagOf<K> = K extends `${infer Value extends number | boolean}`
  ? K | Value
  : K extends number
    ? K | `${K}`
    : K;

/** What the member under `K` takes, narrowed to that tag. `never` if it is under the wrong key. */
type Variant<Tag extends string, K, Input> = Input extends { readonly [_ in Tag]: TagOf<K> }
  ? Input
  : Input & { readonly [_ in Tag]: TagOf<K> };

/** Everything that a table accepts. */
type Variants<Tag extends string, Table> = {
  [K in keyof Table]: Variant<Tag, K, InputOf<Table[K]>>;
}[keyof Table];

/** The members that an input of type `V` can reach. */
type Reached<Tag extends string, Table, V> = V extends { readonly [_ in Tag]: infer Value }
  ? Entry<Table, Value | `${Value & (string | number | boolean)}` | TagOf<Value>>
  : never;

/** A table in which each member takes the variant that its key names. */
type CheckedTable<Tag extends string, Table> = {
  [K in keyof Table]: [Variant<Tag, K, InputOf<Table[K]>>] extends [never]
    ? { "this member does not take the variant that its key names": never }
    : unknown;
};

/** A table as one strategy, as a combination or a decorator around it sees it. */
type Whole<Tag extends string, Table> = BaseStrategy<
  Variants<Tag, Table>,
  OutputOf<Entry<Table>>,
  ErrorOf<Entry<Table>> | NoStrategyError
>;

/** What `dispatch` gives: a `Strategy` whose `run` knows each variant's own output and errors. */
export interface Dispatcher<Tag extends string, Table> extends Whole<Tag, Table> {
  readonly isAsync: false;
  readonly run: <V extends Variants<Tag, Table>>(
    input: V,
    options?: RunOptions,
  ) => Result<
    OutputOf<Reached<Tag, Table, V>>,
    FailureOf<Reached<Tag, Table, V>> | NoStrategyError
  >;
}

/** A {@link Dispatcher} that is an `AsyncStrategy`. */
export interface AsyncDispatcher<Tag extends string, Table> extends Whole<Tag, Table> {
  readonly isAsync: true;
  readonly run: <V extends Variants<Tag, Table>>(
    input: V,
    options?: RunOptions,
  ) => ResultAsync<
    OutputOf<Reached<Tag, Table, V>>,
    FailureOf<Reached<Tag, Table, V>> | NoStrategyError | AbortError
  >;
}

/**
 * Runs `table[input[tag]]`, in constant time. Only the table's own keys count. Tags may be strings,
 * numbers or booleans. For a tag without a member it fails with `NoStrategyError`.
 *
 * In generic code, write out the table's keys and each member's tag. A member whose whole input is a
 * type parameter does not compile: give it the input `{ type: "count"; value: V }` instead.
 *
 * @example
 * const area = dispatch("kind", { circle: circleArea, square: squareArea });
 * area.run({ kind: "square", side: 2 }); // Ok(4), typed as squareArea's output
 */
export function dispatch<
  Tag extends string,
  Table extends { readonly [K in keyof Table]: Member },
  Async extends boolean = false,
>(
  tag: Tag,
  table: Table & NoInfer<CheckedTable<Tag, Table>> & Decided<IsAsync<Table, Entry<Table>, Async>>,
  options?: CombineOptions<Variants<Tag, Table>, Async>,
): IsAsync<Table, Entry<Table>, Async> extends true
  ? AsyncDispatcher<Tag, Table>
  : Dispatcher<Tag, Table> {
  expectName("tag", tag);
  const entries = readTable(table);
  // Quicker to read than a Map, and with no prototype it has no inherited keys.
  const byKey = Object.setPrototypeOf(Object.fromEntries(entries), null) as Record<string, Node>;
  const combination = readCombination("dispatch", Object.values(byKey), options);
  const { name } = combination;
  const tagOf = (input: unknown): unknown => (input as Record<string, unknown> | null)?.[tag];
  const find = (value: unknown): Node | undefined =>
    typeof value === "string" || typeof value === "number" || typeof value === "boolean"
      ? byKey[value as string]
      : undefined;
  const misses = entries.map(([key, { name }]) => ({
    name,
    applies: false,
    reason: `${tag} is ${quote(key)}`,
  }));

  return combine(combination, {
    plan(input, scope, isAsked) {
      const value = tagOf(input);
      const node = find(value);
      if (!node) return decline(name, misses, isAsked, `${tag} ${quote(value)}`);
      const plan = node.fixed ?? node.plan(input, scope, true);
      return typeof plan === "function" ? plan : decline(name, [plan], isAsked);
    },
    explain(input) {
      try {
        const node = find(tagOf(input));
        const nodes = node ? [node] : misses.map((miss) => ({ explain: () => ({ ...miss }) }));
        return explainAmong(name, nodes, input);
      } catch (cause) {
        return explainThrow(name, tag, cause);
      }
    },
  });
}

function readTable(table: unknown): [string, Node][] {
  // An array or a Map would be read as an empty table, or one keyed by position.
  if (typeof table !== "object" || !table || Symbol.iterator in table) {
    throw misuse("table", "a record of strategies", table);
  }
  return Object.entries(table).map(([key, s]) => [key, nodeOf(`table.${key}`, s)]);
}
