import { err, ok } from "neverthrow";
import type { Result, ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { Closed, NotFound } from "../../test/fixtures.js";
import { attempt, attemptAsync, collectAsync, ValidationError } from "../index.js";
import type { UnexpectedError } from "../index.js";

class CardError extends Error {
  declare readonly declineCode: string;
}
interface Redirect {
  digest: string;
}
declare function isRedirect(thrown: unknown): thrown is Redirect;

test("classes and guards join the error type", () => {
  expectTypeOf(attemptAsync(async () => 1, { expect: [CardError, isRedirect] })).toEqualTypeOf<
    ResultAsync<number, CardError | Redirect | UnexpectedError>
  >();
  expectTypeOf(
    attempt(() => (Math.random() ? ok(1) : err("no" as const)), {
      expect: [NotFound, Closed, ValidationError],
    }),
  ).toEqualTypeOf<Result<number, "no" | NotFound | Closed | ValidationError | UnexpectedError>>();
  expectTypeOf(attempt(() => 1, { expect: [(e) => typeof e === "string"] })).toEqualTypeOf<
    Result<number, string | UnexpectedError>
  >();
  expectTypeOf(
    attemptAsync(() => 1, { expect: [CardError, (e): e is Redirect => !!e] }),
  ).toEqualTypeOf<ResultAsync<number, CardError | Redirect | UnexpectedError>>();
  const shared = [CardError, isRedirect];
  expectTypeOf(attempt(() => 1, { expect: shared })).toEqualTypeOf<
    Result<number, CardError | Redirect | UnexpectedError>
  >();
  expectTypeOf(attempt(() => 1, {})).toEqualTypeOf<Result<number, UnexpectedError>>();
});

test("each form of attempt takes expect", () => {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-return -- the `any` is the point
  expectTypeOf(attempt(() => JSON.parse(""), { expect: [SyntaxError] })).toEqualTypeOf<
    Result<unknown, SyntaxError | UnexpectedError>
  >();
  const fail = (): never => {
    throw new CardError();
  };
  expectTypeOf(attempt(fail, { expect: [CardError] })).toEqualTypeOf<
    Result<never, CardError | UnexpectedError>
  >();
  expectTypeOf(attempt(async () => 1, { expect: [CardError] })).not.toHaveProperty("isOk");
});

test("a subclass of ours does not promise its own members, since its whole kind matches", () => {
  class Detailed extends NotFound {
    readonly detail = "";
  }
  const error = attempt(() => 1, { expect: [Detailed] })._unsafeUnwrapErr();
  expectTypeOf(error).toEqualTypeOf<NotFound | UnexpectedError>();
});

test("only classes and type guards are accepted", () => {
  // @ts-expect-error -- a plain predicate says nothing about the type
  attempt(() => 1, { expect: [(thrown: unknown): boolean => !thrown] });
  // @ts-expect-error -- a name is not a class
  void attemptAsync(() => 1, { expect: ["CardError"] });
  // @ts-expect-error -- misspelt
  void attemptAsync(() => 1, { expects: [CardError] });
});

test("as the callback of map or collectAsync, the types are kept", () => {
  expectTypeOf([async () => 1].map(attemptAsync)).toEqualTypeOf<
    ResultAsync<number, UnexpectedError>[]
  >();
  expectTypeOf([() => 1].map(attempt)).toEqualTypeOf<Result<unknown, UnexpectedError>[]>();
  expectTypeOf(collectAsync({ a: async () => 1 }, attemptAsync)).toExtend<
    ResultAsync<{ a: number }, unknown>
  >();
});
