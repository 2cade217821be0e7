import type { Explanation } from "../define/explanation.js";
import { replaceLog, openLog, type FailureLog } from "../scope/failure-log.js";
import type { Scope } from "../scope/scope.js";
import { closeLog, logIfAborted } from "../run/aborted.js";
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
      if (!scope.failureLog) return run(entrants, input, scope);
      const log = openLog(scope.failureLog);
      const logged = entrants.map((entrant) => withLog(log, entrant));
      return after(run(logged, input, scope), (result) => closeLog(scope, log, result));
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

/** A member that writes its failure to `outer`, in case the run is aborted or times out. */
function withLog(outer: FailureLog, { name, step }: Entrant): Entrant {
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
