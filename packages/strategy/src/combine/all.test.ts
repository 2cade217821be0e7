import { MultiError } from "@muster/result";
import { err, ok } from "neverthrow";
import { expect, it } from "vitest";
import { bad, errorOf, finish, good, never, slow, useFakeTime } from "../../test/actors.js";
import { all, strategy } from "../index.js";

useFakeTime();

it("gives the name and value of each member that applies", () => {
  expect(
    all([good("a"), good("b", never), good("c")])
      .run(1)
      ._unsafeUnwrap(),
  ).toStrictEqual([
    { name: "a", value: "a" },
    { name: "c", value: "c" },
  ]);
});

it("gives an empty list when none applies", async () => {
  expect([all([]).run(1), all([good("a", never)]).run(1)]).toEqual([ok([]), ok([])]);
  expect(await all([good("a", never)], { async: true }).run(1)).toEqual(ok([]));
});

it("keeps the members' order, whichever finishes first", async () => {
  const { result, at } = await finish(all([slow("a", 20, "ok"), slow("b", 10, "ok")]).run(1));
  expect([result._unsafeUnwrap().map(({ name }) => name), at]).toEqual([["a", "b"], 20]);
});

it("reports every failure in order, and a throw hides no other", async () => {
  const thrower = strategy("b", () => {
    throw new Error("boom");
  });
  const { result } = await finish(all([slow("a", 10, "err"), thrower, good("c"), bad("d")]).run(1));
  const error = errorOf(result);
  expect(MultiError.is(error) && error.failures).toMatchObject([
    { source: "a", error: { name: "Down" } },
    { source: "b", error: { name: "UnexpectedError" } },
    { source: "d", error: { name: "Down" } },
  ]);
});

it("keeps the paths of a member's own MultiError", () => {
  const form = strategy("form", () => err(new MultiError([{ path: ["age"], error: "too low" }])));
  expect(errorOf(all([form]).run(1))).toMatchObject({
    failures: [{ path: ["age"], error: "too low", source: "form" }],
  });
});

it("starts a member as soon as a slot is free, and no sooner", async () => {
  const members = [
    slow("a", 30, "ok"),
    slow("b", 10, "err"),
    slow("c", 10, "ok"),
    slow("d", 10, "ok"),
  ];
  await finish(all(members, { concurrency: 2, async: true }).run(1));
  expect(members.map(({ calls }) => calls.map(({ at }) => at))).toEqual([[0], [0], [10], [20]]);
});
