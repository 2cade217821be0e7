import { balance } from "../combine/balance.js";
import { choose } from "../combine/choose.js";
import { fallback } from "../combine/fallback.js";
import { race } from "../combine/race.js";
import type { Circuit, CircuitChange } from "../decorate/circuit.js";
import { nodeOf, publish } from "../define/node.js";
import type { ProtectOptions } from "./policy.js";
import { protect, unlessFinal, type Untyped } from "./protect.js";
import type { SpecObject } from "./read-settings.js";
import type { CheckedSpec } from "./read-spec.js";

/** A breaker of a spec, with the name of the strategy behind it. */
export interface NamedCircuit {
  readonly strategy: string;
  readonly circuit: Circuit;
}

type IsFinal = ProtectOptions["isFinal"];

/** Builds the strategy that a checked spec describes. It is a new object, and always async. */
export function assemble(
  root: CheckedSpec,
  isFinal: IsFinal,
  onStateChange?: (change: NamedCircuit & CircuitChange) => unknown,
): never {
  const circuits: NamedCircuit[] = [];

  function build(checked: CheckedSpec): Untyped {
    if ("member" in checked) return checked.member;
    const combined = combineAs(checked, checked.parts.map(build), isFinal);
    const given: ProtectOptions = checked.policy;
    if (Object.keys(given).length === 0) return combined;
    const circuitBreaker = given.circuitBreaker && {
      ...given.circuitBreaker,
      onStateChange: (change: CircuitChange) => named && onStateChange?.({ ...named, ...change }),
    };
    const policy: ProtectOptions = { ...given, circuitBreaker, isFinal };
    const guarded = protect<never, unknown, unknown, ProtectOptions>(combined, policy);
    const { name: strategy, circuit } = guarded;
    const named: NamedCircuit | undefined = circuit && { strategy, circuit };
    if (named) circuits.push(named);
    return guarded;
  }

  return publish({ ...nodeOf("spec", build(root)), isAsync: true }, { circuits });
}

function combineAs(spec: SpecObject, members: Untyped[], isFinal: IsFinal): Untyped {
  // The types ask for `async: true` where they cannot see the members. The functions can see them.
  const options = spec.options as { name?: string; async: true };
  const shouldContinue = unlessFinal(isFinal, "shouldContinue");
  if (spec.kind === "choose") return choose(members, options);
  if (spec.kind === "balance") return balance(members, options);
  if (spec.kind === "fallback") return fallback(members, { ...options, shouldContinue });
  if (spec.kind === "race") return race(members, { ...options, shouldContinue });
  return rename(members[0], options.name);
}

/** The same strategy under another name. The events of its functions keep their own names. */
function rename(strategy: Untyped | undefined, given: string | undefined): Untyped {
  const node = nodeOf("use", strategy);
  const name = given ?? node.name;
  return publish({
    ...node,
    name,
    plan(input, scope, isAsked) {
      const plan = node.plan(input, scope, isAsked);
      return typeof plan === "function" ? plan : { ...plan, name };
    },
    explain: (input) => ({ ...node.explain(input), name }),
  });
}
