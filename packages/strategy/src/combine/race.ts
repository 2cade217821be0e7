import { expectFunction, expectNumber, startTimer } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import type { Err } from "neverthrow";
import { verdict } from "../conditions/condition.js";
import type { AsyncStrategy } from "../define/contract.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import { failAfter, type AnyResult } from "../run/step.js";
import { supervise } from "../run/supervisor.js";
import { readParts, type CombineOptions } from "./combination.js";
import { group } from "./group.js";
import { nodesOf } from "./members.js";
import type { ErrorOf, FailureOf, InputOf, Members, OutputOf } from "./members.js";

export interface RaceOptions<Input> extends CombineOptions<Input, true> {
  /**
   * How long after one member the next starts, from 0 to `Infinity`. It starts sooner if all so
   * far have failed. Default 0: all start together.
   */
  readonly staggerMs?: number | undefined;
}

/** A type apart, so that a value of the type `RaceOptions` adds no error to a race's. */
export interface StoppableRaceOptions<Input, Error> extends RaceOptions<Input> {
  /** Asked after each failure, the last too. A no ends the race with that error. Default: go on. */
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
  const parts = readParts("race", nodesOf(members), options);
  const { staggerMs = 0, shouldContinue = () => true } = (options ?? {}) as StoppableRaceOptions<
    never,
    unknown
  >;
  expectNumber("staggerMs", staggerMs);
  expectFunction("shouldContinue", shouldContinue);

  return group({ ...parts, isAsync: true }, (entrants, input, scope) =>
    supervise(scope, (supervisor) => {
      const failures: Failure[] = [];
      let started = 0;
      let failed = 0;

      /** Notes a failure, and gives the race's Result if that failure ends it. */
      const judge = (
        result: Err<unknown, unknown>,
        index: number,
        source: string,
      ): AnyResult | undefined => {
        failures[index] = { path: [], error: result.error, source };
        try {
          if (!verdict("shouldContinue", shouldContinue(result.error))) return result;
        } catch (cause) {
          return failAfter(failures.filter(Boolean), parts.name, scope, cause);
        }
        return ++failed === entrants.length ? exhausted(parts.name, failures) : undefined;
      };

      const startNext = (): void => {
        const index = started;
        const entrant = entrants[index];
        // `shouldContinue` may have aborted the run, after which a timer would be left behind.
        if (!entrant || scope.aborted()) return;
        started++;
        // The timer comes first, so that it is cleared should this member abort the run.
        if (staggerMs) supervisor.setTrigger(startTimer(staggerMs, startNext));
        supervisor.start(entrant.step, input, (result) => {
          const ending = result.isOk() ? result : judge(result, index, entrant.name);
          if (ending) supervisor.end(ending);
          else if (failed === started) startNext();
        });
      };

      if (staggerMs) startNext();
      else entrants.forEach(startNext);
    }),
  );
}
