import { err, ok } from "neverthrow";
import type { Result, ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { Closed } from "../../test/fixtures.js";
import { attemptAsync, throwOnErr } from "../index.js";
import type { UnexpectedError } from "../index.js";

interface Transaction {
  reserve(): Promise<boolean>;
}
declare function transaction<T>(work: (tx: Transaction) => Promise<T>): Promise<T>;

test("the parameter and the error pass through the driver", () => {
  const placed = attemptAsync(() =>
    transaction(
      throwOnErr(async (tx) => {
        expectTypeOf(tx).toEqualTypeOf<Transaction>();
        return (await tx.reserve()) ? ok(7) : err(new Closed());
      }),
    ),
  );
  expectTypeOf(placed).toEqualTypeOf<ResultAsync<number, Closed | UnexpectedError>>();
});

test("sync stays sync, and a ResultAsync becomes a promise", () => {
  expectTypeOf(throwOnErr((n: number): Result<number, Closed> => ok(n))).toEqualTypeOf<
    (n: number) => Result<number, Closed>
  >();
  expectTypeOf(throwOnErr((later: ResultAsync<number, Closed>) => later)).returns.toEqualTypeOf<
    Promise<Result<number, Closed>>
  >();
});

test("generic code can wrap a transaction", () => {
  const inTransaction = <T, E>(
    work: (tx: Transaction) => ResultAsync<T, E>,
  ): ResultAsync<T, E | UnexpectedError> => attemptAsync(() => transaction(throwOnErr(work)));
  expectTypeOf(inTransaction).toBeFunction();
});
