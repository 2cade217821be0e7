import { UnexpectedError } from "@muster/result";
import { markBlameless } from "../errors/blame.js";
import type { Scope } from "../scope/scope.js";
import { fail, STOPPED, type AnyResult, type Outcome, type Step } from "../run/step.js";
import { Line, type QueueOptions } from "./line.js";
import { Place } from "./place.js";
import type { Answer, Quota } from "./quota.js";

/** A run whose first answer is on its way is not yet waiting for quota, but those are bounded too. */
const MOST_ASKING = 1000;
/** What a refusal advises when the quota has not named a wait of late. */
const UNKNOWN_WAIT_MS = 1000;

/**
 * Starts steps as a quota allows, in order. While it says yes, each run asks as it arrives. Once it
 * says to wait, only the first in line asks, until the line is empty or the quota fails.
 */
export function createGate(
  name: string,
  quota: Quota,
  options: QueueOptions,
): { line: object; restrain: (step: Step) => Step } {
  let opensAt = -Infinity;
  let isShut = false;
  let reopenings = 0;
  const line = new Line<Place>(name, options, () => {
    const left = Math.ceil(opensAt - performance.now());
    return left < -UNKNOWN_WAIT_MS ? UNKNOWN_WAIT_MS : Math.max(left, 1);
  });
  const { waiters, capacity } = line;

  function moveUp(): void {
    if (waiters.first) waiters.first.wake(waiters.first);
    else isShut = false;
  }

  function shut(ms: number): void {
    opensAt = performance.now() + ms;
    isShut = true;
    while (waiters.last && waiters.size > capacity) line.putOut(waiters.last, "queue-full");
  }

  /** Has all ask side by side, or each would wait out a dead limiter's timeout in turn. */
  function reopen(): void {
    isShut = false;
    reopenings++;
    for (let place = waiters.first; place; place = place.after) place.wake(place);
  }

  function pass(answer: Answer, step: Step, input: unknown, scope: Scope): Outcome {
    if (typeof answer === "object")
      return fail(name, scope, markBlameless(new UnexpectedError(answer)));
    const outcome = scope.aborted() ? STOPPED : (line.vetoed(scope) ?? step(input, scope));
    quota.started?.();
    return outcome;
  }

  /** Each run waits in a loop of its own, and so asks and starts in its own async context. */
  async function wait(
    step: Step,
    input: unknown,
    scope: Scope,
    early?: Answer | Promise<Answer>,
  ): Promise<AnyResult> {
    const place = new Place(scope, moveUp);
    line.join(place);
    if (scope.aborted()) line.putOut(place);
    for (let seen = reopenings; !place.refusal;) {
      if (seen !== reopenings && !isShut) [seen, early] = [reopenings, quota.ask()];
      // Asking may have aborted the run.
      if (waiters.first === place || scope.aborted()) break;
      await place.sleep();
    }
    // A yes that was given before another run had to wait is stale by now.
    for (let asked = isShut ? undefined : early; !place.refusal; asked = undefined) {
      // A run that is vetoed is let out of the line without spending the quota.
      const vetoed = line.vetoed(scope);
      asked = vetoed ? 0 : (asked ?? quota.ask());
      const answer = asked instanceof Promise ? await place.unlessOut(asked) : asked;
      if (answer === undefined || waiters.first !== place) break;
      if (typeof answer === "object" || answer === 0) {
        line.leave(place);
        if (answer && isShut) reopen();
        else moveUp();
        return vetoed ?? pass(answer, step, input, scope);
      }
      shut(answer);
      await place.pause(Math.ceil(answer));
    }
    return place.refusal ?? STOPPED;
  }

  const restrain =
    (step: Step): Step =>
    (input, scope) => {
      if (waiters.size >= (isShut ? capacity : Math.max(capacity, MOST_ASKING))) {
        return line.refuse(scope, "queue-full");
      }
      const answer = isShut ? undefined : quota.ask();
      return answer === 0 && !waiters.size
        ? pass(0, step, input, scope)
        : wait(step, input, scope, answer);
    };
  return { line, restrain };
}
