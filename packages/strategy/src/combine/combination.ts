import { expectName, misuse } from "@muster/internal";
import { err } from "neverthrow";
import { reasonOf, type Explanation } from "../define/explanation.js";
import { guard, publish, type Declined, type Node, type Plan } from "../define/node.js";
import type { StrategyOptions } from "../define/strategy.js";
import { NoStrategyError } from "../errors/no-strategy-error.js";
import { expectOptions } from "../run/expect-options.js";
import type { Scope } from "../run/scope.js";
import type { Step } from "../run/step.js";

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
  readonly nodes: readonly Node[];
}

export function readParts(
  defaultName: string,
  nodes: readonly Node[],
  options: CombineOptions<never, boolean> = {},
): Parts {
  expectOptions(options);
  const { name = defaultName, when, async = false } = options;
  expectName("name", name);
  if (typeof async !== "boolean") throw misuse("async", "a boolean", async);
  return { name, when, nodes, isAsync: async || nodes.some((node) => node.isAsync) };
}

/** How one kind of combination picks among its members. */
export interface Picker {
  readonly fixed: Step | undefined;
  readonly plan: (input: unknown, scope: Scope) => Plan;
  readonly explain: (input: unknown) => Explanation;
  /** What a direct run does when no member applies. Default: fails with NoStrategyError. */
  readonly otherwise?: Step | undefined;
}

export function combine({ name, isAsync, nodes, when }: Parts, picker: Picker): never {
  const { fixed, plan, explain, otherwise } = picker;
  const prepare = (input: unknown, scope: Scope): Step => {
    const planned = fixed ?? plan(input, scope);
    return typeof planned === "function" ? planned : (otherwise ?? refuse(planned));
  };
  return publish(
    guard({ name, isAsync, fixed, prepare, plan, explain, members: () => nodes }, when),
  );
}

/** The step of a combination that was run although it declined. */
function refuse({ name, unknownTag, members = [] }: Declined): Step {
  const declined = members.map((member) => ({ name: member.name, reason: reasonOf(member) }));
  const data = { strategy: name, declined, ...(unknownTag && { unknownTag }) };
  return () => err(new NoStrategyError(data));
}

/** Explains a combination by the member that decides for it: one that applies, or that threw. */
export function explainBy(
  name: string,
  members: readonly Explanation[],
  decider: Explanation | undefined,
): Explanation {
  if (decider?.applies) return { name, applies: true, members };
  const declined = { name, applies: false, members };
  return {
    ...declined,
    reason: decider?.reason ?? reasonOf(declined),
    ...(decider?.error && { error: decider.error }),
  };
}
