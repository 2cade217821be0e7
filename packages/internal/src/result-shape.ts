import type { Result } from "neverthrow";

// No interfaces here: a user who emits declarations can inline an alias that we do not export, but not those.

/** Constrains a Result without giving it a contextual type, so an inline `ok(1)` keeps `never`. */
export type ResultLike = {
  isOk(): boolean;
  isErr(): boolean;
};

/** The value type of a Result. */
export type OkOf<R> = R extends { readonly value: infer T } ? T : never;

/** The error type of a Result. */
export type ErrOf<R> = R extends { readonly error: infer E } ? E : never;

/** What a callback that may return a Result or a plain value gives on success. */
export type ValueOf<R> = R extends ResultLike ? OkOf<R> : R;

/** The errors that a callback which may return a Result or a plain value can return. */
export type ErrorOf<R> = R extends ResultLike ? ErrOf<R> : never;

/** Any promise or `ResultAsync`; the latter is not assignable to `PromiseLike<unknown>`. */
export type Thenable = {
  then(onValue: never, onReason?: never): unknown;
};

/**
 * Tests by shape, so that a Result from another copy of neverthrow passes.
 * A getter on `value` can throw: call it inside the `try` that guards the user's callback.
 */
export function isResult(value: unknown): value is Result<unknown, unknown> {
  const candidate = value as Partial<ResultLike> | null | undefined;
  return typeof candidate?.isOk === "function" && typeof candidate.isErr === "function";
}

/** True of promises and of `ResultAsync`. Can throw, like {@link isResult}. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<Thenable> | null | undefined)?.then === "function";
}

/** Keeps a promise that nobody will await from becoming an unhandled rejection. */
export function ignoreRejection(value: unknown): void {
  if (isThenable(value)) value.then(undefined, () => undefined);
}
