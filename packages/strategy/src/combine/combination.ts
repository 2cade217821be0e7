import { expectName, expectObject, misuse } from "@muster/internal";
import { guard, publish, type Node } from "../define/node.js";
import type { StrategyOptions } from "../define/strategy.js";

/**
 * The options that every combination takes. A combination applies when its own `when` holds and any
 * member applies. It accepts what all members accept, and gives the union of their outputs and errors.
 */
export interface CombineOptions<
  Input,
  Async extends boolean = false,
> extends StrategyOptions<Input> {
  /** Default: the name of the function that made it, such as `"fallback"`. */
  readonly name?: string | undefined;
  /**
   * Makes it async whatever its members are. Required where their type leaves that open: for an array
   * of `AnyStrategy`, or an array of `AsyncStrategy` that may be empty.
   */
  readonly async?: Async | undefined;
}

/** A combination's members and common options, checked. */
export interface Combination<Member = Node> extends StrategyOptions<never> {
  readonly name: string;
  readonly isAsync: boolean;
  readonly members: readonly Member[];
}

export function readCombination(
  defaultName: string,
  members: readonly Node[],
  options: CombineOptions<never, boolean> = {},
): Combination {
  expectObject("options", options);
  const { name = defaultName, when, async = false } = options;
  expectName("name", name);
  if (typeof async !== "boolean") throw misuse("async", "a boolean", async);
  return { name, when, members, isAsync: async || members.some((node) => node.isAsync) };
}

/** Makes a strategy from a combination and its way to pick among the members. */
export function combine(
  combination: Combination,
  picker: Pick<Node, "fixed" | "plan" | "explain">,
  extras?: object,
): never {
  return publish(guard({ ...combination, ...picker }, combination.when), extras);
}
