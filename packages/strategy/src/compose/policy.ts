import type { Leaf, TimeoutError, UnexpectedError } from "@muster/result";
import type { CircuitBreakerOptions } from "../decorate/judge-call.js";
import type { RetryOptions } from "../decorate/attempts.js";
import type { CircuitOpenError } from "../errors/circuit-open-error.js";
import type { ExhaustedError } from "../errors/exhausted-error.js";
import type { OverloadedError } from "../errors/overloaded-error.js";
import type { LimitOptions } from "../limit/limit.js";
import type { RateLimitOptions } from "../limit/rate-limit.js";

/** What `protect` puts around a strategy that fails with `Error`. Each key is off by default. */
export interface ProtectOptions<Error = unknown, Input = unknown> {
  /** Each attempt's deadline in ms. Time spent waiting for a limit is not part of it. */
  readonly timeout?: number | undefined;
  /** How long to wait for an attempt after its signal has fired, as in `timeout`, which it needs. */
  readonly graceMs?: number | undefined;
  /** Bounds how many attempts start in a span of time. */
  readonly rateLimit?: RateLimitOptions<Input> | undefined;
  /** Bounds how many attempts run at once. */
  readonly limit?: LimitOptions | undefined;
  /** Stops calling a failing server. The strategy then has a `circuit`. */
  readonly circuitBreaker?: CircuitBreakerOptions<Judged<Error>> | undefined;
  /** Tries again after a failure. */
  readonly retry?: RetryOptions<Judged<Error>> | undefined;
  /**
   * An error that it accepts is returned as it is, without earlier attempts, which only `onEvent` sees.
   * It is not retried, and the breaker leaves the call out. `shouldRetry` and `shouldCount` are asked
   * about the other errors. If it is a type guard, the error type says which errors can be final.
   */
  readonly isFinal?: ((error: Judged<Error>) => boolean) | undefined;
}

/** What a policy's callbacks may be asked about. */
type Judged<Error> = Error | UnexpectedError | TimeoutError;

/** What the policy `P` has under `K`, with `undefined` if it may have nothing there. */
export type Setting<P, K extends string> = P extends unknown
  ? K extends keyof P
    ? P[K]
    : undefined
  : never;

/** `T`, unless the policy is sure to have nothing under `K`. */
type IfSet<P, K extends string, T> = [Setting<P, K>] extends [undefined] ? never : T;

/** What an attempt can fail with. */
type Attempted<Error, P> = Error | IfSet<P, "timeout", TimeoutError>;

/** How the policy can refuse an attempt. */
type Refusal<P> =
  IfSet<P, "circuitBreaker", CircuitOpenError> | IfSet<P, "limit" | "rateLimit", OverloadedError>;

/** The errors among `E` that `IsFinal` may accept: a type guard tells which. */
type Final<E, IsFinal> = IsFinal extends undefined
  ? never
  : [Guarded<IsFinal>] extends [never]
    ? E
    : Narrowed<E, Guarded<IsFinal>>;

/** The type that a guard checks for; `never` for any other function. */
type Guarded<F> = F extends (error: infer Asked) => boolean
  ? F extends ((error: Asked) => error is infer Match extends Asked)
    ? Match
    : never
  : never;

/** What is left of `E` where a guard for `Match` holds. */
type Narrowed<E, Match> = E extends Match ? E : Match extends E ? Match : never;

/** The errors among `E` that may be retried, and so end up inside an `ExhaustedError`. */
type Retriable<E, IsFinal> = IsFinal extends undefined ? E : Exclude<E, Guarded<IsFinal>>;

/** What a retry with the options `Retry`, if there is one, makes of the errors `E`. */
type AfterRetry<E, Retry, IsFinal> = Retry extends undefined
  ? E
  : | ExhaustedError<Leaf<Retriable<E, IsFinal>> | UnexpectedError>
    | Final<E, IsFinal>
    | IfSet<Retry, "shouldRetry", E>
    | Narrowed<E, CircuitOpenError | OverloadedError>;

/** What a strategy that fails with `Error` fails with under the policy `P`. */
export type ProtectedError<Error, P> =
  AfterRetry<Attempted<Error, P>, Setting<P, "retry">, Setting<P, "isFinal">> | Refusal<P>;

/** Every key of any member of the union `T`. */
type AnyKey<T> = T extends unknown ? keyof T : never;

/**
 * Refuses a misspelt key, at either level, which a type parameter alone would let through.
 * Not to be wrapped in `NoInfer`, under which TypeScript 5.4 lets a lone one through after all.
 */
export type KnownKeys<P> = DocumentedKeys & {
  readonly [K in keyof P]: K extends "timeout" | "graceMs" | "isFinal"
    ? unknown
    : K extends keyof ProtectOptions
      ? Partial<Record<Exclude<AnyKey<P[K]>, AnyKey<ProtectOptions[K]>>, never>> | undefined
      : { readonly "protect has no such key; it has": keyof ProtectOptions };
};

/** Accepts every policy, and gives an editor the documentation of its keys, at both levels. */
type DocumentedKeys = { [K in keyof ProtectOptions]: AnyValues<ProtectOptions[K]> };
type AnyValues<T> = T extends (...args: never) => unknown ? unknown : { [K in keyof T]?: unknown };
