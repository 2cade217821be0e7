import { expectFunction } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import { verdict } from "../conditions/condition.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import type { Scope } from "../scope/scope.js";
import { failAfter, isPending, STOPPED, type AnyResult } from "../run/step.js";
import { readParts, type CombineOptions } from "./combination.js";
import { group, type Entrant } from "./group.js";
import { nodesOf } from "./members.js";
import type { Combined, DecidedList, ErrorOf, FailureOf, InputOf } from "./members.js";
import type { IsAsync, Members, OutputOf } from "./members.js";

export interface FallbackOptions<
  Input,
  Error,
  Async extends boolean = false,
> extends CombineOptions<Input, Async> {
  /** Asked after each failure, the last too. A no ends the run with that error. Default: go on. */
  readonly shouldContinue?: ((error: Error) => boolean) | undefined;
}

/**
 * Runs the members that apply, in turn, until one succeeds. If none does, it fails with one
 * `ExhaustedError` that holds every failure.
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
  const parts = readParts("fallback", nodesOf(members), options);
  const { name, isAsync } = parts;
  const { shouldContinue = () => true } = (options ?? {}) as FallbackOptions<never, unknown>;
  expectFunction("shouldContinue", shouldContinue);

  /** Notes a member's failure, and gives the run's Result if that member's ends it. */
  function judge(
    result: AnyResult,
    source: string,
    scope: Scope,
    failures: Failure[],
  ): AnyResult | undefined {
    if (result.isOk() || (isAsync && scope.aborted())) return result;
    failures.push({ path: [], error: result.error, source });
    try {
      return verdict("shouldContinue", shouldContinue(result.error)) ? undefined : result;
    } catch (cause) {
      return failAfter(failures, name, scope, cause);
    }
  }

  function tryInTurn(entrants: readonly Entrant[], input: unknown, scope: Scope): AnyResult {
    const failures: Failure[] = [];
    for (const entrant of entrants) {
      const ending = judge(entrant.step(input, scope) as AnyResult, entrant.name, scope, failures);
      if (ending) return ending;
    }
    return exhausted(name, failures);
  }

  async function awaitInTurn(
    entrants: readonly Entrant[],
    input: unknown,
    scope: Scope,
  ): Promise<AnyResult> {
    const failures: Failure[] = [];
    for (const entrant of entrants) {
      const outcome = scope.aborted() ? STOPPED : entrant.step(input, scope);
      const ending = judge(
        isPending(outcome) ? await outcome : outcome,
        entrant.name,
        scope,
        failures,
      );
      if (ending) return ending;
    }
    return exhausted(name, failures);
  }

  return group(parts, isAsync ? awaitInTurn : tryInTurn);
}
