import { err, ok } from "neverthrow";
import type { Result, ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { Closed } from "../../test/fixtures.js";
import type { Bad, NotFound } from "../../test/fixtures.js";
import { collect, steps } from "../index.js";
import type { AbortError, MultiError, Step, UndoError, UnexpectedError } from "../index.js";

class DatabaseError extends Error {
  declare readonly sqlState: string;
}
declare const reserve: () => Promise<Result<{ hold: number }, NotFound>>;
declare const pay: (signal: AbortSignal) => ResultAsync<string, Bad>;
declare const signal: AbortSignal;
declare const maybeSignal: AbortSignal | undefined;

type Outcome<T, E = never> = ResultAsync<T, MultiError<E | UndoError | UnexpectedError>>;

test("the value, each step's errors and what an undo is given are inferred", () => {
  const placed = steps(
    async function* (step) {
      yield* step("reserve", reserve, {
        undo: (held) => expectTypeOf(held).toEqualTypeOf<{ hold: number }>(),
      });
      const receipt = yield* step("charge", ({ signal }) => pay(signal), {
        undo: (paid) => expectTypeOf(paid).toEqualTypeOf<string>(),
      });
      return yield* step("write", async () => [receipt], {
        expect: [DatabaseError],
        undo: (rows) => rows.length,
      });
    },
    { signal },
  );
  expectTypeOf(placed).toEqualTypeOf<
    Outcome<string[], NotFound | Bad | DatabaseError | AbortError>
  >();
});

test("only a signal adds AbortError", () => {
  async function* body(step: Step) {
    return yield* step("a", () => 1);
  }
  expectTypeOf(steps(body)).toEqualTypeOf<Outcome<number>>();
  expectTypeOf(steps(body, { signal: undefined })).toEqualTypeOf<Outcome<number>>();
  expectTypeOf(steps(body, { signal: maybeSignal })).toEqualTypeOf<Outcome<number, AbortError>>();
});

test("yielded and returned Results add their errors, and a MultiError its leaves", () => {
  const result = steps(async function* (step) {
    const text = yield* pay(signal);
    const { held } = yield* step("all", async () => collect({ held: await reserve() }));
    return text ? ok(held.hold) : err(new Closed());
  });
  expectTypeOf(result).toEqualTypeOf<Outcome<number, Bad | NotFound | Closed>>();
});

test("a loop may feed a step's value to the next", () => {
  const list = [{ plugin: "a", value: (page: string) => ok(page) }];
  const result = steps(async function* (step) {
    let page = "";
    for (const { plugin, value } of list) page = yield* step(plugin, () => value(page));
    return page;
  });
  expectTypeOf(result).toEqualTypeOf<Outcome<string>>();
});

test("what must not compile", () => {
  // @ts-expect-error -- the star is missing
  void steps(async function* (step) {
    yield step("a", () => 1);
  });
  // @ts-expect-error -- not a generator
  void steps(async () => 1);
  void steps(async function* (step) {
    // @ts-expect-error -- the undo takes another type
    yield* step("a", () => 1, { undo: (text: string) => text });
  });
});
