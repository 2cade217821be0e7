import { expectName, expectObject, misuse } from "@muster/internal";
import { guard, publish, type Node } from "../define/node.js";
import type { StrategyOptions } from "../define/strategy.js";

/** The options that every combination takes. */
export interface CombineOptions<
  Input,
  Async extends boolean = false,
> extends StrategyOptions<Input> {
  /** Default: the name of the function that made it, such as `"fallback"`. */
  readonly name?: string | undefined;
  /** Makes it async whatever its members are. Required where their type leaves that open. */
  readonly async?: Async | undefined;
}

/** What a combination's options and members settle, before it is built. */
export interface Parts extends StrategyOptions<never> {
  readonly name: string;
  readonly isAsync: boolean;
  readonly members: readonly Node[];
}

export function readParts(
  defaultName: string,
  members: readonly Node[],
  options: CombineOptions<never, boolean> = {},
): Parts {
  expectObject("options", options);
  const { name = defaultName, when, async = false } = options;
  expectName("name", name);
  if (typeof async !== "boolean") throw misuse("async", "a boolean", async);
  return { name, when, members, isAsync: async || members.some((node) => node.isAsync) };
}

/** Makes a strategy of the parts and of one way to pick among their members. */
export function combine(
  parts: Parts,
  picker: Pick<Node, "fixed" | "plan" | "explain">,
  extras?: object,
): never {
  return publish(guard({ ...parts, ...picker }, parts.when), extras);
}
