import { expectCount } from "@muster/internal";
import { MultiError, type Failure, type Leaf } from "@muster/result";
import { err, ok } from "neverthrow";
import { discard, discardable, isDiscardable } from "../run/discard.js";
import type { Scope } from "../scope/scope.js";
import { STOPPED, type AnyResult } from "../run/step.js";
import { readParts, type CombineOptions } from "./combination.js";
import { group, type Entrant } from "./group.js";
import { nodesOf } from "./members.js";
import type {
  Combined,
  DecidedList,
  FailureOf,
  InputOf,
  IsAsync,
  Members,
  OutputOf,
} from "./members.js";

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
  const parts = readParts("all", nodesOf(members), options);
  const { concurrency = Infinity } = options ?? {};
  expectCount("concurrency", concurrency);
  return group(
    parts,
    parts.isAsync
      ? (entrants, input, scope) => gatherPooled(entrants, input, scope, concurrency)
      : gather,
    true,
  );
}

/** Sorts out the members' Results. Without `results` their steps are sync, and it runs them. */
function gather(
  entrants: readonly Entrant[],
  input: unknown,
  scope: Scope,
  results?: readonly AnyResult[],
): AnyResult {
  let failures: Failure[] | undefined;
  const values = entrants.map(({ name, step }, index) => {
    const result = results?.[index] ?? (step(input, scope) as AnyResult);
    if (result.isOk()) return { name, value: result.value };
    (failures ??= []).push({ path: [], error: result.error, source: name });
    return undefined;
  });
  return failures ? err(new MultiError(failures)) : ok(values);
}

/** Runs the members, `concurrency` at a time. Their successes are received or discarded as one. */
async function gatherPooled(
  entrants: readonly Entrant[],
  input: unknown,
  scope: Scope,
  concurrency: number,
): Promise<AnyResult> {
  const results = new Array<AnyResult>(entrants.length).fill(STOPPED);
  let next = 0;
  const work = async (): Promise<void> => {
    for (let index, entrant; !scope.aborted() && (entrant = entrants[(index = next++)]);) {
      results[index] = await entrant.step(input, scope);
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, entrants.length) }, work));
  const whole = gather(entrants, input, scope, results);
  const owned = results.filter(isDiscardable);
  if (whole.isOk() && owned.length) return discardable(whole.value, () => owned.forEach(discard));
  owned.forEach(discard);
  return whole;
}
