export { asyncStrategy, strategy } from "./define/strategy.js";
export type { AsyncStrategyOptions, StrategyOptions } from "./define/strategy.js";
export type { AnyStrategy, AsyncStrategy, Strategy } from "./define/contract.js";
export type { Explanation } from "./define/explanation.js";
export type { RunOptions } from "./run/run.js";
export type { StrategyEvent } from "./scope/event.js";
export type { RunContext } from "./scope/scope.js";

export { condition } from "./conditions/condition.js";
export type { Condition, Predicate } from "./conditions/condition.js";
export { and, not, or } from "./conditions/logic.js";

export { all } from "./combine/all.js";
export type { AllOptions, NamedValue } from "./combine/all.js";
export { choose } from "./combine/choose.js";
export type { CombineOptions } from "./combine/combination.js";
export { dispatch } from "./combine/dispatch.js";
export type { AsyncDispatcher, Dispatcher } from "./combine/dispatch.js";
export { fallback } from "./combine/fallback.js";
export type { FallbackOptions } from "./combine/fallback.js";
export { race } from "./combine/race.js";
export type { RaceOptions, StoppableRaceOptions } from "./combine/race.js";
export { swappable } from "./combine/swappable.js";
export type { AsyncSwappable, Swappable } from "./combine/swappable.js";

export { circuitBreaker } from "./decorate/circuit-breaker.js";
export type {
  AsyncCircuitBreaker,
  CircuitBreaker,
  CircuitBreakerOptions,
} from "./decorate/circuit-breaker.js";
export type { Circuit, CircuitChange, CircuitState } from "./decorate/circuit.js";
export { retry } from "./decorate/retry.js";
export type { RetryOptions } from "./decorate/retry.js";
export type { RetryEvent } from "./decorate/attempts.js";
export { retryBudget } from "./decorate/retry-budget.js";
export type { RetryBudget, RetryBudgetOptions } from "./decorate/retry-budget.js";
export { timeout } from "./decorate/timeout.js";
export type { TimeoutOptions } from "./decorate/timeout.js";
export { wrap, wrapAsync } from "./decorate/wrap.js";
export { intercept } from "./decorate/intercept.js";
export type { RunInterceptors } from "./decorate/intercept.js";
export type { Around, Call, CallEnding } from "./decorate/around.js";

export { limit } from "./limit/limit.js";
export type { LimitOptions } from "./limit/limit.js";
export { perKey } from "./limit/per-key.js";
export type { PerKeyOptions } from "./limit/per-key.js";
export { rateLimit } from "./limit/rate-limit.js";
export type { RateLimitOptions } from "./limit/rate-limit.js";
export { share } from "./limit/share.js";

export { CircuitOpenError } from "./errors/circuit-open-error.js";
export { ExhaustedError } from "./errors/exhausted-error.js";
export { NoStrategyError } from "./errors/no-strategy-error.js";

export { balance } from "./combine/balance.js";
export type { BalanceOptions } from "./combine/balance.js";
export { OverloadedError } from "./errors/overloaded-error.js";

export { compose } from "./compose/compose.js";
export { composeSchema } from "./compose/compose-schema.js";
export type { Composed, ComposedError, ComposeOptions } from "./compose/compose.js";
export type { NamedCircuit } from "./compose/assemble.js";
export type { ProtectOptions } from "./compose/policy.js";
export { protect } from "./compose/protect.js";
export type { Protected } from "./compose/protect.js";
