import { expectFunction, expectNumber, startTimer } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import { readAnswer } from "../conditions/condition.js";
import type { AsyncStrategy } from "../define/contract.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import { failAfter, STOPPED, type AnyResult } from "../run/step.js";
import { supervise, type Supervisor } from "../run/supervisor.js";
import type { Scope } from "../scope/scope.js";
import { readCombination, type CombineOptions } from "./combination.js";
import { group, loggingFailures, type Planned } from "./group.js";
import { nodesOf } from "./members.js";
import type { ErrorOf, FailureOf, InputOf, Members, OutputOf } from "./members.js";

/** The options of {@link race}. */
export interface RaceOptions<Input> extends CombineOptions<Input, true> {
  /**
   * How long after one member the next starts, from 0 to `Infinity`. It starts sooner if all so
   * far have failed. Default 0: all start together.
   */
  readonly staggerMs?: number | undefined;
}

/** The options of {@link race} with `shouldContinue`, which adds the members' errors to its own. */
export interface StoppableRaceOptions<Input, Error> extends RaceOptions<Input> {
  /**
   * Asked after each failure, the last too. If it returns false, the race ends with that error. If it
   * throws, with an `UnexpectedError` that keeps the failures so far. Default: always continue.
   */
  readonly shouldContinue?: ((error: Error) => boolean) | undefined;
}

/**
 * Runs the members that apply side by side. The first success wins, and the rest are aborted, not
 * awaited. If all fail, so does the race, with one `ExhaustedError`. Always async.
 *
 * @example
 * race([primary, replica], { staggerMs: 50 }); // asks the replica only when the primary is slow
 */
export function race<
  M extends Members,
  Given extends keyof StoppableRaceOptions<never, never> = never,
>(
  members: M,
  // `Given` is inferred as the keys that were passed.
  options?: RaceOptions<InputOf<M[number]>> &
    Pick<StoppableRaceOptions<InputOf<M[number]>, FailureOf<M[number]>>, Given>,
): AsyncStrategy<
  InputOf<M[number]>,
  OutputOf<M[number]>,
  | ExhaustedError<Leaf<FailureOf<M[number]>>>
  | NoStrategyError
  | ("shouldContinue" extends Given ? ErrorOf<M[number]> : never)
> {
  const combination = readCombination("race", nodesOf(members), options);
  const { name } = combination;
  const given = (options ?? {}) as StoppableRaceOptions<never, unknown>;
  const { staggerMs = 0, shouldContinue = () => true } = given;
  expectNumber("staggerMs", staggerMs);
  expectFunction("shouldContinue", shouldContinue);

  const run = (planned: Planned[], input: unknown, scope: Scope): Promise<AnyResult> =>
    new Promise((resolve) => {
      const failures: Failure[] = [];
      const running = new Set<Supervisor>();
      let started = 0;
      let cancelTimer: (() => void) | undefined;

      function end(result: AnyResult): void {
        cancelTimer?.();
        resolve(result);
        const losers = [...running];
        running.clear();
        for (const loser of losers) loser.stop(undefined);
      }

      function onFailure(result: AnyResult, index: number, failure: Failure): void {
        failures[index] = failure;
        try {
          if (!readAnswer("shouldContinue", shouldContinue(failure.error))) end(result);
          else if (!running.size) startNext();
        } catch (cause) {
          end(failAfter(failures.filter(Boolean), name, scope, cause));
        }
      }

      function startNext(): void {
        const index = started++;
        const next = planned[index];
        if (!next || scope.aborted()) {
          if (!running.size) end(scope.aborted() ? STOPPED : exhausted(name, failures));
          return;
        }
        // The timer comes first, so that it is cleared if this member aborts the run.
        cancelTimer?.();
        if (staggerMs) cancelTimer = startTimer(staggerMs, startNext);
        const supervisor = supervise(name, scope, (result) => {
          if (!running.delete(supervisor)) return;
          if (result.isOk()) end(result);
          else if (scope.aborted()) startNext();
          else
            onFailure(result, index, { path: [], error: result.error, source: next.member.name });
        });
        running.add(supervisor);
        supervisor.start(next.step, input);
      }

      if (staggerMs) startNext();
      else planned.forEach(startNext);
    });

  return group({ ...combination, isAsync: true }, loggingFailures(run));
}
