import { expectFunction, expectKnownKeys, ignoreRejection, misuse } from "@muster/internal";
import type { AnyStrategy, AsyncStrategy, Strategy } from "../define/contract.js";
import { nodeOf, publish } from "../define/node.js";
import { unexpected, type Outcome, type Step } from "../run/step.js";
import type { Interceptor, Scope } from "../scope/scope.js";
import { runAround, type Around } from "./around.js";
import { decorate, type Decorator } from "./decorator.js";

/** The interceptors of one run. */
export interface RunInterceptors {
  /** Runs around the whole run. */
  readonly run?: Around | undefined;
  /** Runs around each function that the run calls. */
  readonly call?: Around | undefined;
}

/** Asked as each run begins. `undefined`, or a throw, leaves that run alone. */
type PerRun<Input> = (input: Input) => RunInterceptors | undefined;

/** One interceptor for every call, or a function that gives each run its own. */
type Interception<Input> = Around | { readonly perRun: PerRun<Input> };

/**
 * Runs around each call of a strategy's function inside `strategy`, however deep, for tracing or
 * metrics. Unlike `wrap`, it cannot change a call or its Result. Sync if `strategy` is. It gives
 * a plain strategy, without the original's `state` or `swap`.
 *
 * Conditions, wrappers and other callbacks are not intercepted. A strategy that a function runs is, if
 * it is given the context. To sample, or to keep state for each run, pass `{ perRun }`: it is asked as
 * each run begins, and gives that run's interceptors, or `undefined` for none.
 *
 * @example
 * intercept(shipping, ({ strategy, attempt }, proceed) => {
 *   logContext.run({ strategy, attempt }, proceed);
 *   return ({ type }) => count(strategy, type);
 * });
 */
export function intercept<Input, Output, Error>(
  strategy: Strategy<Input, Output, Error>,
  around: Interception<NoInfer<Input>>,
): Strategy<Input, Output, Error>;
export function intercept<Input, Output, Error>(
  strategy: AsyncStrategy<Input, Output, Error>,
  around: Interception<NoInfer<Input>>,
): AsyncStrategy<Input, Output, Error>;
export function intercept<Input, Output, Error>(
  strategy: AnyStrategy<Input, Output, Error>,
  around: Interception<NoInfer<Input>>,
): AnyStrategy<Input, Output, Error>;
export function intercept(strategy: unknown, around: Interception<unknown>): unknown {
  const inner = nodeOf("strategy", strategy);
  const { name, isAsync } = inner;
  const perRun = readInterception(around);

  const watch: Decorator = (step, input, scope) => {
    let own: RunInterceptors | undefined;
    try {
      own = perRun(input);
      if (own) ignoreRejection(own);
    } catch {
      // A broken interceptor must not fail the work that it watches.
    }
    return own ? runInside(own, step, input, scope) : step(input, scope);
  };

  // Apart from `watch`, so that a run without interceptors makes no closure.
  function runInside({ run, call }: RunInterceptors, step: Step, input: unknown, scope: Scope) {
    const interceptor = call && chain(scope.interceptor, call);
    const work = (): Outcome => step(input, interceptor ? scope.with({ interceptor }) : scope);
    return run ? runAround(run, name, isAsync, scope, work) : work();
  }

  const node = decorate(inner, isAsync, watch);
  return publish({
    ...node,
    queues: inner.queues,
    plan(input, scope, isAsked) {
      try {
        return node.plan(input, scope, isAsked);
      } catch (cause) {
        // A condition that throws fails the run before any step, and that too is a run to watch.
        void watch(() => unexpected(cause), input, scope);
        throw cause;
      }
    },
  });
}

function readInterception(around: Interception<unknown>): PerRun<unknown> {
  if (typeof around === "function") {
    const always = { call: around };
    return () => always;
  }
  if (typeof around !== "object") throw misuse("around", "a function or { perRun }", around);
  expectKnownKeys("intercept", around, ["perRun"]);
  expectFunction("perRun", around.perRun);
  return around.perRun;
}

/** `around`, inside the interceptors that are there already. */
function chain(outer: Interceptor | undefined, around: Around): Interceptor {
  // `Interceptor` is generic only because `scope/` cannot import the type of an outcome.
  const own = runAround.bind(undefined, around) as Interceptor;
  return outer
    ? (name, isAsync, scope, work) =>
        outer(name, isAsync, scope, () => own(name, isAsync, scope, work))
    : own;
}
