export { asyncStrategy, strategy } from "./define/strategy.js";
export type { AsyncStrategyOptions, StrategyOptions } from "./define/strategy.js";
export type { AnyStrategy, AsyncStrategy, Strategy } from "./define/contract.js";
export type { Explanation } from "./define/explanation.js";
export type { RunOptions } from "./run/run.js";
export type { StrategyEvent } from "./scope/event.js";
export type { RunContext } from "./scope/scope.js";

export { condition, type Condition, type Predicate } from "./conditions/condition.js";
export { and, not, or } from "./conditions/logic.js";

export { all, type AllOptions, type NamedValue } from "./combine/all.js";
export { choose } from "./combine/choose.js";
export type { CombineOptions } from "./combine/combination.js";
export { dispatch, type AsyncDispatcher, type Dispatcher } from "./combine/dispatch.js";
export { fallback, type FallbackOptions } from "./combine/fallback.js";
export { race, type RaceOptions, type StoppableRaceOptions } from "./combine/race.js";
export { swappable, type AsyncSwappable, type Swappable } from "./combine/swappable.js";

export { circuitBreaker } from "./decorate/circuit-breaker.js";
export type { AsyncCircuitBreaker, CircuitBreaker } from "./decorate/circuit-breaker.js";
export type { CircuitBreakerOptions } from "./decorate/judge-call.js";
export type { Circuit, CircuitChange, CircuitState } from "./decorate/circuit.js";
export { retry } from "./decorate/retry.js";
export type { RetryEvent, RetryOptions } from "./decorate/attempts.js";
export { retryBudget, type RetryBudget, type RetryBudgetOptions } from "./decorate/retry-budget.js";
export { timeout, type TimeoutOptions } from "./decorate/timeout.js";
export { wrap, wrapAsync } from "./decorate/wrap.js";
export { intercept, type RunInterceptors } from "./decorate/intercept.js";
export type { Around, Call, CallEnding } from "./decorate/around.js";

export { limit, type LimitOptions } from "./limit/limit.js";
export { perKey, type PerKeyOptions } from "./limit/per-key.js";
export { rateLimit, type RateLimitOptions } from "./limit/rate-limit.js";
export { share } from "./limit/share.js";

export { CircuitOpenError } from "./errors/circuit-open-error.js";
export { ExhaustedError } from "./errors/exhausted-error.js";
export { NoStrategyError } from "./errors/no-strategy-error.js";

export { balance, type BalanceOptions } from "./combine/balance.js";
export { OverloadedError } from "./errors/overloaded-error.js";

export { compose } from "./compose/compose.js";
export { composeSchema } from "./compose/compose-schema.js";
export type { Composed, ComposedError, ComposeOptions } from "./compose/compose.js";
export type { NamedCircuit } from "./compose/assemble.js";
export type { ProtectOptions } from "./compose/policy.js";
export { protect, type Protected } from "./compose/protect.js";
