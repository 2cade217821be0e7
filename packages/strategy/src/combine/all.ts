import { expectCount } from "@muster/internal";
import { MultiError, type Failure, type Leaf } from "@muster/result";
import { err, ok } from "neverthrow";
import { discard, discardable, isDiscardable } from "../run/discard.js";
import { STOPPED, type AnyResult } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { readCombination, type CombineOptions } from "./combination.js";
import { group, loggingFailures, type Planned } from "./group.js";
import { nodesOf, type Members } from "./members.js";
import type { Combined, DecidedList, FailureOf, InputOf, IsAsync, OutputOf } from "./members.js";

/** The options of {@link all}. */
export interface AllOptions<Input, Async extends boolean = false> extends CombineOptions<
  Input,
  Async
> {
  /** How many async members may run at once: a whole number from 1. Default: no limit. */
  readonly concurrency?: number | undefined;
}

/** What one member of `all` gave. */
export interface NamedValue<Output> {
  name: string;
  value: Output;
}

/**
 * Runs every member that applies, whether or not others fail. Gives their values in the members'
 * order (`[]` if none applies), or a `MultiError` of every failure, with its member as `source`.
 *
 * @example
 * all([flat, byWeight]).run(order); // Ok([{ name: "flat", value: 5 }, { name: "byWeight", value: 8 }])
 */
export function all<M extends Members, Async extends boolean = false>(
  members: DecidedList<M, Async>,
  options?: AllOptions<InputOf<M[number]>, Async>,
): Combined<
  IsAsync<M, M[number], Async>,
  InputOf<M[number]>,
  NamedValue<OutputOf<M[number]>>[],
  MultiError<Leaf<FailureOf<M[number]>>>
> {
  const combination = readCombination("all", nodesOf(members), options);
  const { concurrency = Infinity } = options ?? {};
  expectCount("concurrency", concurrency);
  const runAsync = loggingFailures((planned, input, scope) =>
    gatherPooled(planned, input, scope, concurrency),
  );
  return group(combination, combination.isAsync ? runAsync : gather, true);
}

/** Separates values from failures. Without `results`, the members are sync and it runs them. */
function gather(
  planned: readonly Planned[],
  input: unknown,
  scope: Scope,
  results?: readonly AnyResult[],
): AnyResult {
  let failures: Failure[] | undefined;
  const values = planned.map(({ member: { name }, step }, index) => {
    const result = results?.[index] ?? (step(input, scope) as AnyResult);
    if (result.isOk()) return { name, value: result.value };
    (failures ??= []).push({ path: [], error: result.error, source: name });
    return undefined;
  });
  return failures ? err(new MultiError(failures)) : ok(values);
}

/** Runs the members, `concurrency` at a time. Their successes are received or discarded as one. */
async function gatherPooled(
  planned: readonly Planned[],
  input: unknown,
  scope: Scope,
  concurrency: number,
): Promise<AnyResult> {
  const results = new Array<AnyResult>(planned.length).fill(STOPPED);
  let next = 0;
  const work = async (): Promise<void> => {
    for (let index, member; !scope.aborted() && (member = planned[(index = next++)]);) {
      results[index] = await member.step(input, scope);
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, planned.length) }, work));
  const whole = gather(planned, input, scope, results);
  const releasable = results.filter(isDiscardable);
  if (whole.isOk() && releasable.length)
    return discardable(whole.value, () => releasable.forEach(discard));
  releasable.forEach(discard);
  return whole;
}
