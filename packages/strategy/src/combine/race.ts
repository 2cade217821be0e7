import { expectNumber } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import type { AsyncStrategy } from "../define/contract.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import { supervise } from "../run/supervise.js";
import { readParts, type CombineOptions } from "./combination.js";
import { group } from "./group.js";
import { nodesOf, type FailureOf, type InputOf, type Members, type OutputOf } from "./members.js";

export interface RaceOptions<Input> extends CombineOptions<Input, true> {
  /**
   * How long after one member the next starts, from 0 to `Infinity`. It starts sooner if all so
   * far have failed. Default 0: all start together.
   */
  readonly staggerMs?: number | undefined;
}

/**
 * Runs the members that apply side by side. The first success wins, and the rest are aborted, not
 * awaited. If all fail, so does the race, with one `ExhaustedError`. Always async.
 *
 * @example
 * race([primary, replica], { staggerMs: 50 }); // asks the replica only when the primary is slow
 */
export function race<M extends Members>(
  members: M,
  options?: RaceOptions<InputOf<M[number]>>,
): AsyncStrategy<
  InputOf<M[number]>,
  OutputOf<M[number]>,
  ExhaustedError<Leaf<FailureOf<M[number]>>> | NoStrategyError
> {
  const parts = readParts("race", nodesOf(members), options);
  const { staggerMs = 0 } = options ?? {};
  expectNumber("staggerMs", staggerMs);

  return group({ ...parts, isAsync: true }, (entrants, input, scope) =>
    supervise(scope, (end, setTimer, start) => {
      const failures: Failure[] = [];
      let started = 0;
      let failed = 0;

      const startNext = (): void => {
        const index = started;
        const entrant = entrants[index];
        if (!entrant) return;
        started++;
        // The timer comes first, so that it is cleared should this member abort the run.
        if (staggerMs) setTimer(staggerMs, startNext);
        start(entrant.step, input, (result) => {
          if (result.isOk()) {
            end(result);
            return;
          }
          failures[index] = { path: [], error: result.error, source: entrant.name };
          if (++failed === entrants.length) end(exhausted(parts.name, failures));
          else if (failed === started) startNext();
        });
      };

      if (staggerMs) startNext();
      else entrants.forEach(startNext);
    }),
  );
}
