import { ok } from "neverthrow";
import { expect, it } from "vitest";
import { bad, errorOf, good, never, slow } from "../../test/actors.js";
import { dispatch, fallback, strategy } from "../index.js";

const area = dispatch("kind", {
  square: strategy("square", (shape: { kind: "square"; side: number }) => ok(shape.side ** 2)),
  blob: bad("blob"),
});

it("runs the member that the tag names", () => {
  expect(area.run({ kind: "square", side: 3 })).toEqual(ok(9));
  expect(errorOf(area.run({ kind: "blob" })).message).toBe("blob is down");
});

it("names an unknown tag and the known ones", () => {
  expect(errorOf(area.run({ kind: "hexagon" } as never))).toMatchObject({
    name: "NoStrategyError",
    message: 'No member of "dispatch" applies to kind "hexagon"',
    data: {
      declined: [
        { name: "square", reason: 'kind is "square"' },
        { name: "blob", reason: 'kind is "blob"' },
      ],
    },
  });
});

it("finds no member for an inherited name, a tag of another type or a missing one", () => {
  const kinds = ["constructor", "__proto__", ["blob"], Symbol("blob"), null, "x".repeat(1e5)];
  for (const input of [...kinds.map((kind) => ({ kind })), {}, null, undefined, 7]) {
    const error = errorOf(area.run(input as never)) as Error;
    expect(error.name).toBe("NoStrategyError");
    expect(error.message.length).toBeLessThan(120);
    expect(area.explain(input as never).applies).toBe(false);
  }
});

it("takes numbers, booleans and __proto__ as keys", () => {
  const table = dispatch("op", { 7: good("seven"), true: good("yes"), ["__proto__"]: good("odd") });
  const results = [table.run({ op: 7 }), table.run({ op: true }), table.run({ op: "__proto__" })];
  expect(results).toEqual([ok("seven"), ok("yes"), ok("odd")]);
});

it("asks the member's condition, and is passed over when it has no member that applies", () => {
  const table = dispatch("kind", { a: good("a", never) });
  expect(errorOf(table.run({ kind: "a" }))).toMatchObject({
    data: { declined: [{ name: "a", reason: "pigs fly" }] },
  });
  const tree = fallback([table, good("other")]);
  expect([tree.run({ kind: "a" }), tree.run({ kind: "b" } as never)]).toEqual([
    ok("other"),
    ok("other"),
  ]);
});

it("explains by the member that the tag names", () => {
  expect(area.explain({ kind: "blob" }).members).toEqual([{ name: "blob", applies: true }]);
  expect(area.explain({} as never).reason).toBe('kind is "square" or kind is "blob"');
});

it("turns a tag that throws into a value", () => {
  const input = {
    get kind(): "blob" {
      throw new Error("boom");
    },
  };
  expect(errorOf(area.run(input)).name).toBe("UnexpectedError");
  expect(area.explain(input).error?.name).toBe("UnexpectedError");
});

it("is async if any member is", async () => {
  const table = dispatch("kind", { a: good("a"), b: slow("b", 0, "ok") });
  expect(await table.run({ kind: "a" }).map((value) => value.toUpperCase())).toEqual(ok("A"));
});
