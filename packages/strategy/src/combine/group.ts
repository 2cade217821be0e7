import type { Explanation } from "../define/explanation.js";
import { closeLog, logIfAborted } from "../run/aborted.js";
import { after, type Outcome, type Step } from "../run/step.js";
import { replaceLog, openLog, type FailureLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { combine, type Combination } from "./combination.js";
import { decline, explainAmong } from "./decline.js";

/** A member that applies to this input. */
export interface PlannedMember {
  readonly name: string;
  readonly step: Step;
}

/**
 * Builds a combination that asks all its members, and then hands `run` those that apply.
 * @param mayBeEmpty Whether a direct run goes ahead when none does.
 */
export function group(
  combination: Combination,
  run: (planned: readonly PlannedMember[], input: unknown, scope: Scope) => Outcome,
  mayBeEmpty?: boolean,
): never {
  const { name, members: nodes } = combination;
  const stepOf = (planned: readonly PlannedMember[]): Step => {
    if (!combination.isAsync) return (input, scope) => run(planned, input, scope);
    return (input, scope) => {
      if (!scope.failureLog) return run(planned, input, scope);
      const log = openLog(scope.failureLog);
      const logged = planned.map((member) => withLog(log, member));
      return after(run(logged, input, scope), (result) => closeLog(scope, log, result));
    };
  };
  const always = nodes.flatMap(({ name, fixed }) => (fixed ? [{ name, step: fixed }] : []));
  const fixed = always.length > 0 && always.length === nodes.length ? stepOf(always) : undefined;

  return combine(combination, {
    fixed,
    plan(input, scope, isAsked) {
      if (fixed) return fixed;
      const planned: PlannedMember[] = [];
      const members: Explanation[] = [];
      for (const node of nodes) {
        const plan = node.fixed ?? node.plan(input, scope, true);
        if (typeof plan === "function") planned.push({ name: node.name, step: plan });
        else if (!planned.length) members.push(plan);
      }
      return planned.length || (mayBeEmpty && !isAsked)
        ? stepOf(planned)
        : decline(name, members, isAsked);
    },
    explain: (input) => explainAmong(name, nodes, input, true),
  });
}

/** A member that writes its failure to `outer`, in case the run is aborted or times out. */
function withLog(outer: FailureLog, { name, step }: PlannedMember): PlannedMember {
  return {
    name,
    step(input, scope) {
      const failureLog = openLog(outer, name);
      const inner = scope.with({ failureLog });
      return after(step(input, inner), (result) => {
        if (result.isErr() && !scope.aborted()) replaceLog(failureLog, result.error);
        return logIfAborted(inner, result);
      });
    },
  };
}
