import { expectFunction } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import { readAnswer } from "../conditions/condition.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import { failAfter, isPending, STOPPED, type AnyResult, type Outcome } from "../run/step.js";
import type { Scope } from "../scope/scope.js";
import { readCombination, type CombineOptions } from "./combination.js";
import { group, loggingFailures, type Planned } from "./group.js";
import { nodesOf } from "./members.js";
import type { Combined, DecidedList, ErrorOf, FailureOf, InputOf } from "./members.js";
import type { IsAsync, Members, OutputOf } from "./members.js";

/** The options of {@link fallback}. */
export interface FallbackOptions<
  Input,
  Error,
  Async extends boolean = false,
> extends CombineOptions<Input, Async> {
  /**
   * Asked after each failure, the last too. If it returns false, the run ends with that error. If it
   * throws, with an `UnexpectedError` that keeps the failures so far. Default: always continue.
   */
  readonly shouldContinue?: ((error: Error) => boolean) | undefined;
}

/**
 * Runs the members that apply, in turn, until one succeeds. If none does, it fails with one
 * `ExhaustedError` that holds every failure. If none applies, it fails with `NoStrategyError`.
 *
 * @example
 * fallback([carrier, flat], { shouldContinue: (error) => error.name !== "BadAddress" });
 */
export function fallback<
  M extends Members,
  Async extends boolean = false,
  Given extends keyof FallbackOptions<never, never> = never,
>(
  members: DecidedList<M, Async>,
  // `Given` is inferred as the keys that were passed.
  options?: CombineOptions<InputOf<M[number]>, Async> &
    Pick<FallbackOptions<InputOf<M[number]>, FailureOf<M[number]>, boolean>, Given>,
): Combined<
  IsAsync<M, M[number], Async>,
  InputOf<M[number]>,
  OutputOf<M[number]>,
  | ExhaustedError<Leaf<FailureOf<M[number]>>>
  | NoStrategyError
  | ("shouldContinue" extends Given ? ErrorOf<M[number]> : never)
> {
  const combination = readCombination("fallback", nodesOf(members), options);
  const { name, isAsync } = combination;
  const { shouldContinue = () => true } = (options ?? {}) as FallbackOptions<never, unknown>;
  expectFunction("shouldContinue", shouldContinue);

  /** Records a member's failure. Gives a Result only if the run ends with this member. */
  function judge(
    result: AnyResult,
    source: string,
    scope: Scope,
    failures: Failure[],
  ): AnyResult | undefined {
    if (result.isOk() || (isAsync && scope.aborted())) return result;
    failures.push({ path: [], error: result.error, source });
    try {
      return readAnswer("shouldContinue", shouldContinue(result.error)) ? undefined : result;
    } catch (cause) {
      return failAfter(failures, name, scope, cause);
    }
  }

  /** Goes on with the first member that has not failed yet. It waits only for a promise. */
  function tryInTurn(
    planned: readonly Planned[],
    input: unknown,
    scope: Scope,
    failures: Failure[] = [],
  ): Outcome {
    for (let next; (next = planned[failures.length]);) {
      const source = next.member.name;
      const outcome = isAsync && scope.aborted() ? STOPPED : next.step(input, scope);
      if (isAsync && isPending(outcome)) {
        return outcome.then(
          (result) =>
            judge(result, source, scope, failures) ?? tryInTurn(planned, input, scope, failures),
        );
      }
      const ending = judge(outcome as AnyResult, source, scope, failures);
      if (ending) return ending;
    }
    return exhausted(name, failures);
  }

  return group(combination, isAsync ? loggingFailures(tryInTurn) : tryInTurn);
}
