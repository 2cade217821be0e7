import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, type Node } from "../define/node.js";
import { combine, readCombination, type CombineOptions } from "./combination.js";
import { decline, explainAmong } from "./decline.js";

/** A sync strategy whose work can be replaced while the program runs. */
export interface Swappable<Input, Output, Error = never> extends Strategy<Input, Output, Error> {
  /** The strategy that a run started now would use. */
  readonly current: Strategy<Input, Output, Error>;
  /** Sets the strategy for later runs. Runs under way finish on the old one. */
  readonly swap: (next: Strategy<Input, Output, Error>) => void;
}

/** An async {@link Swappable}. It can hold either kind of strategy. */
export interface AsyncSwappable<Input, Output, Error = never> extends AsyncStrategy<
  Input,
  Output,
  Error
> {
  readonly current: AnyStrategy<Input, Output, Error>;
  readonly swap: (next: AnyStrategy<Input, Output, Error>) => void;
}

/**
 * Stands for whichever strategy `swap` set last, with that one's condition and errors.
 * Type arguments widen what it may hold, and `async: true` lets it hold async strategies later.
 *
 * @example
 * const pricing = swappable<Order, number, CarrierDown>(flat, { async: true });
 * pricing.swap(carrier);
 */
export function swappable<Input, Output, Error = never>(
  initial: Strategy<Input, Output, Error>,
  options?: CombineOptions<Input>,
): Swappable<Input, Output, Error>;
export function swappable<Input, Output, Error = never>(
  initial: AsyncStrategy<Input, Output, Error>,
  options?: CombineOptions<Input, true>,
): AsyncSwappable<Input, Output, Error>;
export function swappable<Input, Output, Error = never>(
  initial: AnyStrategy<Input, Output, Error>,
  options: CombineOptions<Input, true> & { readonly async: true },
): AsyncSwappable<Input, Output, Error>;
export function swappable(initial: unknown, options?: CombineOptions<never, boolean>): unknown {
  let current = initial;
  const held: [Node] = [nodeOf("initial", initial)];
  const combination = readCombination("swappable", held, options);
  const { name, isAsync } = combination;

  return combine(
    combination,
    {
      plan(input, scope, isAsked) {
        const plan = held[0].plan(input, scope, isAsked);
        return typeof plan === "function" ? plan : decline(name, [plan], isAsked);
      },
      explain: (input) => explainAmong(name, held, input),
    },
    {
      get current() {
        return current;
      },
      swap(next: unknown): void {
        const node = nodeOf("next", next);
        if (node.isAsync && !isAsync) {
          throw new TypeError(
            `Expected a sync strategy: "${name}" was made without { async: true }`,
          );
        }
        if (leadsTo(node, held)) {
          throw new TypeError(`Expected a strategy without "${name}" in it: build on its .current`);
        }
        current = next;
        held[0] = node;
      },
    },
  );
}

/** Whether `root`, or anything that it is made of, is the node that has these members. */
function leadsTo(root: Node, members: readonly Node[]): boolean {
  const lists = new Set([root.members]);
  for (const list of lists) for (const node of list) lists.add(node.members);
  return lists.has(members);
}
