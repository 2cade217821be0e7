import { expectFunction, expectNumber, startTimer } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import type { Err } from "neverthrow";
import { readAnswer } from "../conditions/condition.js";
import type { AsyncStrategy } from "../define/contract.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import { failAfter, type AnyResult } from "../run/step.js";
import { supervise } from "../run/supervisor.js";
import { readCombination, type CombineOptions } from "./combination.js";
import { group } from "./group.js";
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
  const { staggerMs = 0, shouldContinue = () => true } = (options ?? {}) as StoppableRaceOptions<
    never,
    unknown
  >;
  expectNumber("staggerMs", staggerMs);
  expectFunction("shouldContinue", shouldContinue);

  return group({ ...combination, isAsync: true }, (planned, input, scope) =>
    supervise(scope, 0, (supervisor) => {
      const failures: Failure[] = [];
      let started = 0;
      let failed = 0;

      /** Records a failure, and gives the race's Result if that failure ends it. */
      const judge = (
        result: Err<unknown, unknown>,
        index: number,
        source: string,
      ): AnyResult | undefined => {
        failures[index] = { path: [], error: result.error, source };
        try {
          if (!readAnswer("shouldContinue", shouldContinue(result.error))) return result;
        } catch (cause) {
          return failAfter(failures.filter(Boolean), combination.name, scope, cause);
        }
        return ++failed === planned.length ? exhausted(combination.name, failures) : undefined;
      };

      const startNext = (): void => {
        const index = started;
        const member = planned[index];
        // `shouldContinue` may have aborted the run, after which a timer would be left behind.
        if (!member || scope.aborted()) return;
        started++;
        // The timer comes first, so that it is cleared if this member aborts the run.
        if (staggerMs) supervisor.setTrigger(startTimer(staggerMs, startNext));
        supervisor.start(member.step, input, (result) => {
          const ending = result.isOk() ? result : judge(result, index, member.name);
          if (ending) supervisor.end(ending);
          else if (failed === started) startNext();
        });
      };

      if (staggerMs) startNext();
      else planned.forEach(startNext);
    }),
  );
}
