import type { Explanation } from "../define/explanation.js";
import { removeLog, replaceLog, openLog, type FailureLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { after, type Outcome, type Step } from "../run/step.js";
import { combine, type Parts } from "./combination.js";
import { decline, explainAmong } from "./picking.js";

/** A member that applies to the input at hand. */
export interface Entrant {
  readonly name: string;
  readonly step: Step;
}

/**
 * Builds a combination that asks all its members, and then hands `run` those that apply.
 * @param mayBeEmpty Whether a direct run goes ahead when none does.
 */
export function group(
  parts: Parts,
  run: (entrants: readonly Entrant[], input: unknown, scope: Scope) => Outcome,
  mayBeEmpty?: boolean,
): never {
  const { name, members: nodes } = parts;
  const stepOf = (entrants: readonly Entrant[]): Step => {
    if (!parts.isAsync) return (input, scope) => run(entrants, input, scope);
    return (input, scope) => {
      const outer = scope.failureLog;
      if (!outer) return run(entrants, input, scope);
      const failureLog = openLog(outer);
      const shown = entrants.map((entrant) => showing(failureLog, entrant));
      return after(run(shown, input, scope), (result) => {
        // After an abort the failureLog stays, for the error that is about to be made of it.
        if (result.isOk() || !scope.aborted()) removeLog(outer, failureLog);
        return result;
      });
    };
  };
  const always = nodes.flatMap(({ name, fixed }) => (fixed ? [{ name, step: fixed }] : []));
  const fixed = always.length > 0 && always.length === nodes.length ? stepOf(always) : undefined;

  return combine(parts, {
    fixed,
    plan(input, scope, isAsked) {
      if (fixed) return fixed;
      const entrants: Entrant[] = [];
      const members: Explanation[] = [];
      for (const node of nodes) {
        const plan = node.fixed ?? node.plan(input, scope, true);
        if (typeof plan === "function") entrants.push({ name: node.name, step: plan });
        else if (!entrants.length) members.push(plan);
      }
      return entrants.length || (mayBeEmpty && !isAsked)
        ? stepOf(entrants)
        : decline(name, members, isAsked);
    },
    explain: (input) => explainAmong(name, nodes, input, true),
  });
}

/** A member that shows its failures in `outer`, should the run be cut short. */
function showing(outer: FailureLog, { name, step }: Entrant): Entrant {
  return {
    name,
    step(input, scope) {
      const failureLog = openLog(outer, name);
      return after(step(input, scope.with({ failureLog })), (result) => {
        if (result.isErr() && !scope.aborted()) replaceLog(failureLog, result.error);
        return result;
      });
    },
  };
}
