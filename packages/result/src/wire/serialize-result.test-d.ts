import { ok } from "neverthrow";
import type { Result } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { deserializeResult, serializeResult } from "../index.js";
import type { SerializedResult } from "../index.js";

interface Order {
  id: number;
}
type Untyped = Result<unknown, unknown>;

declare const sent: SerializedResult<Order>;
declare const unknownJson: unknown;

test("the value's type is kept", () => {
  expectTypeOf(deserializeResult(sent)).toEqualTypeOf<Result<Order, unknown>>();
  expectTypeOf(deserializeResult(serializeResult(ok(7)), [])).toEqualTypeOf<
    Result<number, unknown>
  >();
  const generic = <T>(json: SerializedResult<T>): Result<T, unknown> => deserializeResult(json);
  expectTypeOf(generic(sent)).toEqualTypeOf<Result<Order, unknown>>();
});

test("any other input gives unknown", async () => {
  expectTypeOf(deserializeResult(unknownJson)).toEqualTypeOf<Untyped>();
  expectTypeOf(deserializeResult(JSON.parse("{}"))).toEqualTypeOf<Untyped>();
  expectTypeOf(deserializeResult("text")).toEqualTypeOf<Untyped>();
  expectTypeOf(deserializeResult(null)).toEqualTypeOf<Untyped>();
  expectTypeOf(deserializeResult({ ok: false, error: 1 })).toEqualTypeOf<Untyped>();
  expectTypeOf(await Promise.resolve(unknownJson).then(deserializeResult)).toEqualTypeOf<Untyped>();
});

test("an annotation cannot give untyped input a type", () => {
  // @ts-expect-error -- nothing says that the value is an Order
  const fromUnknown: Result<Order, unknown> = deserializeResult(unknownJson);
  // @ts-expect-error -- nor does `any`
  const fromAny: Result<Order, unknown> = deserializeResult(JSON.parse("{}"));
  expectTypeOf(fromUnknown).toEqualTypeOf(fromAny);
});
