import type { Explanation } from "../define/explanation.js";
import type { Node } from "../define/node.js";
import { closeLog, logIfAborted } from "../run/aborted.js";
import { after, type Outcome, type Step } from "../run/step.js";
import { replaceLog, openLog, type FailureLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { combine, type Combination } from "./combination.js";
import { decline, explainAmong } from "./decline.js";

/** A member that applies to this input. */
export interface Planned<Member = Node> {
  readonly member: Member;
  readonly step: Step;
}

/** What a combination does with the members that apply. */
type Run<Member = Node> = (planned: Planned<Member>[], input: unknown, scope: Scope) => Outcome;

/**
 * Builds a combination that asks all its members, and then hands `run` those that apply.
 * @param mayBeEmpty Whether a direct run goes ahead when none does.
 */
export function group<Member extends Node>(
  combination: Combination<Member>,
  run: Run<Member>,
  mayBeEmpty?: boolean,
): never {
  const { name, members } = combination;
  const stepOf = (planned: Planned<Member>[]): Step => {
    return (input, scope) => run(planned, input, scope);
  };
  const always = members.flatMap((member) => (member.fixed ? { member, step: member.fixed } : []));
  const fixed = always.length > 0 && always.length === members.length ? stepOf(always) : undefined;

  return combine(combination, {
    fixed,
    plan(input, scope, isAsked) {
      if (fixed) return fixed;
      const planned: Planned<Member>[] = [];
      const declined: Explanation[] = [];
      for (const member of members) {
        const plan = member.fixed ?? member.plan(input, scope, true);
        if (typeof plan === "function") planned.push({ member, step: plan });
        else if (!planned.length) declined.push(plan);
      }
      return planned.length || (mayBeEmpty && !isAsked)
        ? stepOf(planned)
        : decline(name, declined, isAsked);
    },
    explain: (input) => explainAmong(name, members, input, true),
  });
}

/** Makes each member of an async group log its failure, in case the run is aborted or times out. */
export function loggingFailures(run: Run): Run {
  return (planned, input, scope) => {
    if (!scope.failureLog) return run(planned, input, scope);
    const log = openLog(scope.failureLog);
    const logged = planned.map((each) => withLog(log, each));
    return after(run(logged, input, scope), (result) => closeLog(scope, log, result));
  };
}

function withLog(outer: FailureLog, { member, step }: Planned): Planned {
  return {
    member,
    step(input, scope) {
      const failureLog = openLog(outer, member.name);
      const inner = scope.with({ failureLog });
      return after(step(input, inner), (result) => {
        if (result.isErr() && !scope.aborted()) replaceLog(failureLog, result.error);
        return logIfAborted(inner, result);
      });
    },
  };
}
