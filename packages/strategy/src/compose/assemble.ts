import { balance } from "../combine/balance.js";
import { choose } from "../combine/choose.js";
import { fallback } from "../combine/fallback.js";
import { race } from "../combine/race.js";
import type { Circuit, CircuitChange } from "../decorate/circuit.js";
import { nodeOf, publish } from "../define/node.js";
import type { ProtectOptions } from "./policy.js";
import { protect, unlessFinal, type Untyped } from "./protect.js";
import type { Kind } from "./read-settings.js";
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
    const { kind, parts, options, policy } = checked;
    const combined = combineAs(kind, parts.map(build), options, isFinal);
    if (Object.keys(policy).length === 0) return combined;
    const given: ProtectOptions = policy;
    const circuitBreaker = given.circuitBreaker && {
      ...given.circuitBreaker,
      onStateChange: (change: CircuitChange) => named && onStateChange?.({ ...named, ...change }),
    };
    const whole: ProtectOptions = { ...given, circuitBreaker, isFinal };
    const guarded = protect<never, unknown, unknown, ProtectOptions>(combined, whole);
    const named: NamedCircuit | undefined = guarded.circuit && {
      strategy: guarded.name,
      circuit: guarded.circuit,
    };
    if (named) circuits.push(named);
    return guarded;
  }

  return publish({ ...nodeOf("spec", build(root)), isAsync: true }, { circuits });
}

function combineAs(
  kind: Kind,
  members: Untyped[],
  given: Record<string, unknown>,
  isFinal: IsFinal,
): Untyped {
  // The types ask for `async: true` where they cannot see the members. The functions can see them.
  const options = given as { name?: string; async: true };
  const shouldContinue = unlessFinal(isFinal, "shouldContinue");
  switch (kind) {
    case "use":
      return rename(members[0], options.name);
    case "choose":
      return choose(members, options);
    case "balance":
      return balance(members, options);
    case "fallback":
      return fallback(members, { ...options, shouldContinue });
    case "race":
      return race(members, { ...options, shouldContinue });
  }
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
