import { expectNumber, startTimer } from "@muster/internal";
import type { Failure, Leaf } from "@muster/result";
import type { AsyncStrategy } from "../define/contract.js";
import { exhausted, type ExhaustedError } from "../errors/exhausted-error.js";
import type { NoStrategyError } from "../errors/no-strategy-error.js";
import { Branch } from "../run/branch.js";
import type { Scope } from "../run/scope.js";
import { STOPPED, type AnyResult } from "../run/step.js";
import { readParts, type CombineOptions } from "./combination.js";
import { group, type Entrant } from "./group.js";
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
  const parts = { ...readParts("race", nodesOf(members), options), isAsync: true };
  const { staggerMs = 0 } = options ?? {};
  expectNumber("staggerMs", staggerMs);
  return group(parts, (entrants, input, scope) =>
    runRace(parts.name, staggerMs, entrants, input, scope),
  );
}

function runRace(
  name: string,
  staggerMs: number,
  entrants: readonly Entrant[],
  input: unknown,
  scope: Scope,
): Promise<AnyResult> {
  return new Promise((resolve) => {
    const running = new Set<Branch>();
    const failures: Failure<unknown>[] = [];
    let started = 0;
    let isOver = false;
    let cancelTimer: (() => void) | undefined;

    const end = (result: AnyResult): void => {
      isOver = true;
      cancelTimer?.();
      stopWaiting();
      resolve(result);
      for (const loser of running) loser.giveUp(scope.reason());
    };

    const start = ({ name: source, step }: Entrant, index: number): void => {
      const branch = new Branch(scope);
      running.add(branch);
      branch.start(step, input, (result) => {
        running.delete(branch);
        if (isOver) return;
        if (result.isOk()) return end(result);
        failures[index] = { path: [], error: result.error, source };
        if (running.size) return;
        if (started < entrants.length) startNext();
        else end(exhausted(name, failures));
      });
    };

    const startNext = (): void => {
      cancelTimer?.();
      for (let entrant; !isOver && (entrant = entrants[started]);) {
        // The timer comes first, so that `end` finds it should this member abort the run.
        const waits = staggerMs > 0 && started + 1 < entrants.length;
        if (waits) cancelTimer = startTimer(staggerMs, startNext);
        start(entrant, started++);
        if (waits) return;
      }
    };

    const stopWaiting = scope.onAbort(() => end(STOPPED));
    startNext();
  });
}
