// The guide "Code that throws", on PGlite through Drizzle, and with Stripe's client.
import { join } from "node:path";
import { attemptAsync, collectAsync, defineError, formatError, throwOnErr } from "@muster/result";
import type { MultiError, UnexpectedError } from "@muster/result";
import { asyncStrategy, protect, retry } from "@muster/strategy";
import { sql } from "drizzle-orm";
import type { PgliteDatabase } from "drizzle-orm/pglite";
import { err, ok, type ResultAsync } from "neverthrow";
import Stripe from "stripe";
import { afterAll, beforeAll, beforeEach, describe, expect, expectTypeOf, test } from "vitest";
import { run, tool } from "../workspace/commands.js";
import { writeGuide } from "./guide-project.js";
import { startStripeMock, type StripeMock } from "./stripe-mock.js";

interface Guide {
  db: PgliteDatabase & { $client: { close(): Promise<void> } };
  charge(stripe: Stripe, card: string): ResultAsync<unknown, Error>;
  reserve(seats: string[]): ResultAsync<string[], MultiError>;
  place(stripe: Stripe, card: string, seats: string[]): ResultAsync<string, MultiError>;
}

const folder = writeGuide("packages/result/docs/throwing.md");
const files = ["shop.ts", "charge.ts", "reserve.ts", "place.ts"];
const modules = await Promise.all(
  files.map((file) => import(join(folder, file)) as Promise<object>),
);
const guide = Object.assign({}, ...modules) as Guide;
const { db } = guide;

class SoldOut extends defineError("SoldOut", { message: "Sold out" }) {}
const { StripeCardError } = Stripe.errors;
const take = (seat: string) => sql`insert into taken values (${seat})`;
const taken = async () =>
  (await db.execute(sql`select seat from taken order by seat`)).rows.map(({ seat }) => seat);

let mock: StripeMock;
let stripe: Stripe;

beforeAll(async () => {
  await db.execute(sql`create table taken (seat text primary key)`);
  await db.execute(sql`create table orders (charge text check (charge not like '%unwritable%'))`);
  mock = await startStripeMock();
  stripe = new Stripe("sk_test_mock", mock.settings);
});
beforeEach(async () => {
  mock.requests.length = 0;
  await db.execute(sql`truncate taken, orders`);
});
afterAll(() => Promise.all([mock.close(), db.$client.close()]));

test("the guide's blocks compile", () => {
  expect(run(folder, tool("tsc"), "--noEmit")).toEqual({ status: 0, output: "" });
});

describe("a declined card, under retry", () => {
  const policy = {
    retry: { attempts: 3 },
    isFinal: (error: unknown) => error instanceof StripeCardError,
  };

  test("is charged once with expect, and comes back as Stripe's own error", async () => {
    const pay = asyncStrategy("pay", (card: string) => guide.charge(stripe, card));
    const error = (await protect(pay, policy).run("declined"))._unsafeUnwrapErr();
    expect(error).toBeInstanceOf(StripeCardError);
    expect(mock.requests).toEqual(["charge declined"]);
  });

  test("is charged three times without it", async () => {
    const pay = asyncStrategy("pay", (source: string) =>
      attemptAsync(() => stripe.charges.create({ source })),
    );
    expect((await protect(pay, policy).run("declined")).isErr()).toBe(true);
    expect(mock.requests).toHaveLength(3);
  });

  test("has Stripe's type", async () => {
    const charged = await attemptAsync(() => stripe.charges.create({ source: "declined" }), {
      expect: [StripeCardError],
    });
    const error = charged._unsafeUnwrapErr();
    expectTypeOf(error).toEqualTypeOf<InstanceType<typeof StripeCardError> | UnexpectedError>();
    expect(error).toMatchObject({ code: "card_declined" });
  });
});

describe("a transaction", () => {
  test("commits a returned Err without throwOnErr", async () => {
    const result = await db.transaction(
      async (tx) => (await tx.execute(take("a")), err(new SoldOut())),
    );
    expect(result.isErr()).toBe(true);
    expect(await taken()).toEqual(["a"]);
  });

  test("commits an Ok, and rolls back an Err", async () => {
    expect(await guide.reserve(["b"])).toEqual(ok(["b"]));
    const refused = await guide.reserve(["a", "b", "c"]);
    expect(refused._unsafeUnwrapErr().message).toBe("1 error: [1]: Seat b is taken");
    expect(await taken()).toEqual(["b"]);
  });

  test("rolls back with its savepoint, whose error keeps its type", async () => {
    const soldOut = new SoldOut();
    const placed = attemptAsync(() =>
      db.transaction(
        throwOnErr(async (tx) => {
          await tx.execute(take("outer"));
          return tx.transaction(
            throwOnErr(async (inner) =>
              (await inner.execute(take("inner"))).affectedRows ? err(soldOut) : ok(1),
            ),
          );
        }),
      ),
    );
    expectTypeOf(placed).toEqualTypeOf<ResultAsync<number, SoldOut | UnexpectedError>>();
    expect((await placed)._unsafeUnwrapErr()).toBe(soldOut);
    expect(await taken()).toEqual([]);
  });

  test("commits after recovering from its savepoint's Err", async () => {
    const placed = await db.transaction(
      throwOnErr(async (tx) => {
        await tx.execute(take("outer"));
        const savepoint = () =>
          tx.transaction(
            throwOnErr(async (inner) => (await inner.execute(take("inner")), err(new SoldOut()))),
          );
        return attemptAsync(savepoint).orElse((error) => ok(error.name));
      }),
    );
    expect(placed).toEqual(ok("SoldOut"));
    expect(await taken()).toEqual(["outer"]);
  });

  test.each([
    [false, 3],
    [true, 1],
  ])("with stopOnError: %s reports one failed statement as %i", async (stopOnError, count) => {
    const placed = await attemptAsync(() =>
      db.transaction(
        throwOnErr((tx) =>
          collectAsync(["a", "a", "b", "c"], (seat) => attemptAsync(() => tx.execute(take(seat))), {
            stopOnError,
          }),
        ),
      ),
    );
    expect(placed._unsafeUnwrapErr()).toMatchObject({ name: "MultiError", count });
    expect(await taken()).toEqual([]);
  });
});

describe("an order", () => {
  test("that succeeds keeps its seats and its charge", async () => {
    expect(await guide.place(stripe, "visa", ["a", "b"])).toEqual(ok("ch_visa"));
    expect([await taken(), mock.requests]).toEqual([["a", "b"], ["charge visa"]]);
  });

  test("that fails at its third step is undone", async () => {
    const error = (await guide.place(stripe, "unwritable", ["a", "b"]))._unsafeUnwrapErr();
    expect(error.failures.map(({ path }) => path)).toEqual([["write"]]);
    expect(mock.requests).toEqual(["charge unwritable", "refund ch_unwritable"]);
    expect(await taken()).toEqual([]);
  });

  test("whose refund fails says so, frees its seats, and is not retried", async () => {
    const order = asyncStrategy("order", (card: string) => guide.place(stripe, card, ["a"]));
    const result = await retry(order, { attempts: 3 }).run("unwritable-norefund");
    expect(formatError(result._unsafeUnwrapErr())).toMatch(
      /write: .*charge: .*Could not undo "charge".*The refund was refused/s,
    );
    expect(mock.requests).toHaveLength(2);
    expect(await taken()).toEqual([]);
  });
});
