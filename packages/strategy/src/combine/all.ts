import { expectCount } from "@muster/internal";
import { MultiError, type Failure, type Leaf } from "@muster/result";
import { err, ok } from "neverthrow";
import type { Scope } from "../run/scope.js";
import { STOPPED, type AnyResult } from "../run/step.js";
import { readParts, type CombineOptions } from "./combination.js";
import { group, type Entrant } from "./group.js";
import { nodesOf } from "./members.js";
import type {
  Combined,
  Decided,
  FailureOf,
  InputOf,
  IsAsync,
  Members,
  OutputOf,
} from "./members.js";

export interface AllOptions<Input, Async extends boolean = false> extends CombineOptions<
  Input,
  Async
> {
  /** How many async members may run at once: a whole number from 1. Default: no limit. */
  readonly concurrency?: number | undefined;
}

/** What one member of `all` gave. */
export interface NamedValue<Output> {
  name: string;
  value: Output;
}

/**
 * Runs every member that applies, whether or not others fail. Gives their values in the members'
 * order (`[]` if none applies), or a `MultiError` of every failure, with its member as `source`.
 *
 * @example
 * all([flat, byWeight]).run(order); // Ok([{ name: "flat", value: 5 }, { name: "byWeight", value: 8 }])
 */
export function all<M extends Members, Async extends boolean = false>(
  members: M & Decided<IsAsync<M, M[number], Async>>,
  options?: AllOptions<InputOf<M[number]>, Async>,
): Combined<
  IsAsync<M, M[number], Async>,
  InputOf<M[number]>,
  NamedValue<OutputOf<M[number]>>[],
  MultiError<Leaf<FailureOf<M[number]>>>
> {
  const parts = readParts("all", nodesOf(members), options);
  const { concurrency = Infinity } = options ?? {};
  expectCount("concurrency", concurrency);
  return group(
    parts,
    parts.isAsync
      ? async (entrants, input, scope) =>
          gather(await runPooled(entrants, input, scope, concurrency), input, scope)
      : gather,
    true,
  );
}

/** Runs members whose steps are all sync, and sorts out their Results. */
function gather(entrants: readonly Entrant[], input: unknown, scope: Scope): AnyResult {
  let failures: Failure[] | undefined;
  const values = entrants.map(({ name, step }) => {
    const result = step(input, scope) as AnyResult;
    if (result.isOk()) return { name, value: result.value };
    (failures ??= []).push({ path: [], error: result.error, source: name });
    return undefined;
  });
  return failures ? err(new MultiError(failures)) : ok(values);
}

/** Runs the members, `concurrency` at a time, and gives each as a sync step with its Result. */
async function runPooled(
  entrants: readonly Entrant[],
  input: unknown,
  scope: Scope,
  concurrency: number,
): Promise<Entrant[]> {
  const finished: Entrant[] = [];
  // One iterator for all the workers, so that each member goes to one of them.
  const queue = entrants.entries();
  const work = async (): Promise<void> => {
    for (const [index, { name, step }] of queue) {
      const result = scope.aborted() ? STOPPED : await step(input, scope);
      finished[index] = { name, step: () => result };
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, entrants.length) }, work));
  return finished;
}
