import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { guard, nodeOf, publish, type Node } from "../define/node.js";
import { explainBy, readParts, type CombineOptions } from "./combination.js";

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
  let held = nodeOf("initial", initial);
  const { name, isAsync, when } = readParts("swappable", [held], options);
  const node = guard(
    {
      name,
      isAsync,
      fixed: undefined,
      prepare: (input, scope) => held.prepare(input, scope),
      plan(input, scope) {
        const plan = held.plan(input, scope);
        return typeof plan === "function" ? plan : { name, applies: false, members: [plan] };
      },
      explain(input) {
        const member = held.explain(input);
        return explainBy(name, [member], member);
      },
      members: () => [held],
    },
    when,
  );

  return publish(node, {
    get current() {
      return current;
    },
    swap(next: unknown): void {
      const nextNode = nodeOf("next", next);
      if (nextNode.isAsync && !isAsync) {
        throw new TypeError(`Expected a sync strategy: "${name}" was made without { async: true }`);
      }
      if (contains(nextNode, node)) {
        throw new TypeError(`Expected a strategy without "${name}" in it: build on its .current`);
      }
      current = next;
      held = nextNode;
    },
  });
}

function contains(root: Node, target: Node): boolean {
  const seen = new Set([root]);
  for (const node of seen) for (const member of node.members()) seen.add(member);
  return seen.has(target);
}
