import { expect, it, vi } from "vitest";
import { good, never } from "../../test/actors.js";
import { all, choose, condition, fallback, retry, strategy } from "../index.js";

const cause = new Error("boom");
const throwing = {
  when: condition("is sane", () => {
    throw cause;
  }),
};

it("shows each member and the condition that declined, and runs nothing", () => {
  const fn = vi.fn(good("a").run);
  const tree = fallback([retry(good("a", never)), strategy("b", fn)], { name: "shipping" });
  expect(tree.explain(1)).toStrictEqual({
    name: "shipping",
    applies: true,
    members: [
      { name: "a", applies: false, reason: "pigs fly" },
      { name: "b", applies: true },
    ],
  });
  expect(fn).not.toHaveBeenCalled();
});

it("words a plain predicate by its name, if it has one of its own", () => {
  const isRed = () => false;
  expect(good("a", { when: isRed }).explain(1).reason).toBe("isRed");
  expect(good("a", { when: () => false }).explain(1).reason).toBe("an unnamed condition");
});

it("gives a combination its members' reasons, each once", () => {
  const isRed = () => false;
  const tree = choose([good("a", never), all([good("b", never), good("c", { when: isRed })])]);
  expect(tree.explain(1)).toMatchObject({ applies: false, reason: "pigs fly or isRed" });
});

it("does not ask the members behind a condition that declined", () => {
  expect(choose([good("a", throwing)], never).explain(1)).toStrictEqual({
    name: "choose",
    applies: false,
    reason: "pigs fly",
  });
});

it("reports a condition that throws wherever it would fail the run", () => {
  const members = [good("a"), good("b", throwing)] as const;
  expect(fallback(members).explain(1)).toMatchObject({
    applies: false,
    reason: "is sane (threw)",
    error: { name: "UnexpectedError", cause },
  });
  const chosen = choose(members).explain(1);
  expect([chosen.applies, chosen.error, chosen.members?.[1]?.error?.cause]).toEqual([
    true,
    undefined,
    cause,
  ]);
});
