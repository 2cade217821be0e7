import { ok, ResultAsync } from "neverthrow";
import { expect, it, vi } from "vitest";
import { bad, errorOf, good, never, slow } from "../../test/actors.js";
import { choose, fallback, NoStrategyError } from "../index.js";

it("runs the first member that applies, and asks no later one", () => {
  const when = vi.fn(() => true);
  expect(choose([good("a", never), good("b"), good("c", { when })]).run(1)).toEqual(ok("b"));
  expect(when).not.toHaveBeenCalled();
});

it("decides afresh for each input", () => {
  const chooser = choose([good("a", { when: (input) => input === 1 }), good("b")]);
  expect([1, 2, 1].map((n) => chooser.run(n))).toEqual([ok("a"), ok("b"), ok("a")]);
});

it("fails with that member's own error, and tries no other", () => {
  expect(errorOf(choose([bad("a"), good("b")]).run(1)).message).toBe("a is down");
});

it("lists every member and its reason when none applies", () => {
  const members = [good("a", never), fallback([good("b", never)], { name: "inner" })];
  const error = errorOf(choose(members, { name: "price" }).run(1));
  expect(NoStrategyError.is(error) && error.data).toStrictEqual({
    strategy: "price",
    declined: [
      { name: "a", reason: "pigs fly" },
      { name: "inner", reason: "pigs fly" },
    ],
  });
  expect(error.message).toBe('No member of "price" applies to this input');
  expect(error.help).toBe('"a" needs: pigs fly; "inner" needs: pigs fly.');
});

it("keeps the help short with thousands of members, and useful with none", () => {
  const many = Array.from({ length: 5000 }, (_, index) => good(`m${index}`, never));
  expect(errorOf(choose(many).run(1)).help).toMatch(/"m4" needs: pigs fly; and 4995 more\.$/);
  expect(errorOf(choose([]).run(1)).help).toBe("Give it at least one member.");
});

it("is async if any member is, or if told to be, even when a sync member is chosen", async () => {
  for (const made of [
    choose([good("a"), slow("b", 0, "ok")]),
    choose([good("a")], { async: true }),
  ]) {
    const run = made.run(1);
    expect([made.isAsync, run instanceof ResultAsync, await run]).toEqual([true, true, ok("a")]);
  }
});

it("is not changed by a later change to the array", () => {
  const members = [good("a", never), good("b")];
  const chooser = choose(members);
  members.splice(0, 2, good("c"));
  expect(chooser.run(1)).toEqual(ok("b"));
});
