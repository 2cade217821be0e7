import { readFileSync } from "node:fs";
import { orThrow, UnexpectedError } from "@muster/result";
import fc from "fast-check";
import { ok } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { bad, errorOf, finish, good, listen, never, slow, useFakeTime } from "../../test/actors.js";
import { balance, choose, fallback, NoStrategyError, retry, type Strategy } from "../index.js";

useFakeTime();

const turns = (made: Strategy<unknown, string, unknown>, count: number, input?: unknown): string =>
  Array.from({ length: count }, () => orThrow(made.run(input))).join("");

const keyed = (weights: Record<string, number>) => {
  const made = balance(
    Object.keys(weights).map((name) => good(name)),
    { weights: Object.values(weights), key: String },
  );
  return (key: string): string => orThrow(made.run(key));
};

describe("without a key", () => {
  it("takes equal turns", () => {
    expect(turns(balance([good("a"), good("b"), good("c")]), 7)).toBe("abcabca");
  });

  it("spreads a heavy member's turns among the others'", () => {
    const made = balance([good("a"), good("b"), good("c")], { weights: [5, 1, 1] });
    expect(turns(made, 14)).toBe("aabacaaaabacaa");
  });

  it("gives each exactly its weight in every round", () => {
    const weightLists = fc.array(fc.nat(9), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(weightLists, (weights) => {
        const members = weights.map((_, index) => good(String(index)));
        const made = balance(members, { weights });
        const total = weights.reduce((sum, weight) => sum + weight);
        for (const round of [turns(made, total), turns(made, total)]) {
          expect(members.map(({ name }) => round.split(name).length - 1)).toEqual(weights);
        }
      }),
    );
  });

  it("takes fractions, and members of one name", () => {
    const made = balance([good("a"), good("b"), good("b")], { weights: [0.9, 0.05, 0.05] });
    expect(turns(made, 1000).replaceAll("a", "")).toHaveLength(100);
  });

  it("does not move the turn for `explain`, a member that was not needed, or an aborted run", async () => {
    const made = balance([good("a", { when: () => true }), good("b")], { async: true });
    made.explain(1);
    expect(await fallback([good("first"), made]).run(1)).toEqual(ok("first"));
    expect(errorOf(await made.run(1, { signal: AbortSignal.abort() })).name).toBe("AbortError");
    expect([await made.run(1), await made.run(1)]).toEqual([ok("a"), ok("b")]);
  });

  it.each([{}, { when: () => true }])("lets a retry try the next member (%#)", async (options) => {
    const { log, onEvent } = listen();
    const made = retry(balance([bad("a", options), bad("b"), good("c")]));
    expect((await finish(made.run(1, { onEvent }))).result).toEqual(ok("c"));
    expect(log.filter((line) => line.startsWith("start"))).toEqual([
      "start a",
      "start b",
      "start c",
    ]);
  });

  it("saves up no turns for a member that does not apply", () => {
    const made = balance([good("a", { when: (input) => input === "all" }), good("b"), good("c")]);
    expect(turns(made, 100, "some")).toBe("bc".repeat(50));
    expect(turns(made, 6, "all")).toBe("abcabc");
  });
});

describe("with a key", () => {
  const keys = Array.from({ length: 2000 }, (_, index) => `user-${index}`);

  it("assigns the keys that it always has", () => {
    const file = new URL("../../test/balance-keys.json", import.meta.url);
    const tables = JSON.parse(readFileSync(file, "utf8")) as {
      weights: Record<string, number>;
      members: Record<string, string>;
    }[];
    expect(tables).toHaveLength(3);
    for (const { weights, members } of tables) {
      const memberOf = keyed(weights);
      const found = Object.keys(members).map((key) => [key, memberOf(key)]);
      expect(found).toEqual(Object.entries(members));
    }
  });

  it.each<Record<string, number>>([
    { stable: 95, canary: 5 },
    { "us-1": 1, "us-2": 1, "us-3": 1 },
    { a: 0.5, b: 3, c: 0, d: 1.5, e: 5 },
  ])("keeps shares within a point of %o over keys that differ in their last digits", (weights) => {
    const memberOf = keyed(weights);
    const counts = new Map<string, number>();
    for (let index = 0; index < 100_000; index++) {
      const name = memberOf(`customer-${7_000_000 + index}`);
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    const total = Object.values(weights).reduce((sum, weight) => sum + weight);
    for (const [name, weight] of Object.entries(weights)) {
      expect(Math.abs((counts.get(name) ?? 0) / 100_000 - weight / total)).toBeLessThan(0.01);
    }
  });

  it("goes by the members' names, not their order", () => {
    expect(keys.map(keyed({ c: 3, a: 1, b: 2 }))).toEqual(keys.map(keyed({ a: 1, b: 2, c: 3 })));
  });

  it.each([
    ["raised", { a: 1, b: 4, c: 3 }, "b"],
    ["added", { a: 1, b: 2, c: 3, d: 1 }, "d"],
  ])("moves keys only to a member that was %s", (_how, weights, gainer) => {
    const [before, after] = [keyed({ a: 1, b: 2, c: 3 }), keyed(weights)];
    const moved = keys.filter((key) => before(key) !== after(key));
    expect(new Set(moved.map(after))).toEqual(new Set([gainer]));
  });

  it("moves only the keys of a member that does not apply", () => {
    const made = balance([good("a"), good("b", never), good("c")], { key: String });
    expect(keys.map((key) => orThrow(made.run(key)))).toEqual(keys.map(keyed({ a: 1, c: 1 })));
  });

  it.each([
    [() => undefined, "what key returns to be a string, got undefined"],
    [() => 7, "what key returns to be a string, got 7"],
    [() => Promise.reject(new Error("late")), "what key returns to be a string, got an object"],
    [() => JSON.parse("{") as unknown, "JSON"],
  ])("fails the run, and says so, if there is no key (%#)", (key, message) => {
    const { log, onEvent } = listen();
    const error = errorOf(balance([good("a")], { key: key as never }).run(1, { onEvent }));
    expect(UnexpectedError.is(error) && error.message).toContain(message);
    expect(log).toEqual(["failure balance"]);
  });
});

it("never runs or asks a member of weight 0, even if no other applies", () => {
  const when = vi.fn(() => true);
  const made = balance([good("a", { when }), good("b", never)], { weights: [0, 1], name: "pool" });
  const error = errorOf(made.run(1));
  expect(NoStrategyError.is(error) && error.data).toEqual({
    strategy: "pool",
    declined: [
      { name: "a", reason: "a weight above 0" },
      { name: "b", reason: "pigs fly" },
    ],
  });
  expect(made.explain(1)).toMatchObject({ applies: false, reason: "a weight above 0 or pigs fly" });
  expect(when).not.toHaveBeenCalled();
});

it("is passed over when it is empty, drained, or its own condition declines", () => {
  const idle = [balance([]), balance([good("a")], { weights: [0] }), balance([good("a")], never)];
  expect(choose([...idle, good("last")]).run(1)).toEqual(ok("last"));
});

it("fails with its member's own error, and tries no other", () => {
  expect(errorOf(balance([bad("a"), good("b")]).run(1)).message).toBe("a is down");
});

it("is async if any member is", async () => {
  const made = balance([good("a"), slow("b", 0, "ok")]);
  expect([made.isAsync, await made.run(1), await made.run(1)]).toEqual([true, ok("a"), ok("b")]);
});

it("is not changed by a later change to the weights", () => {
  const weights = [1, 0];
  const made = balance([good("a"), good("b")], { weights });
  weights.reverse();
  expect(turns(made, 2)).toBe("aa");
});

it.each([
  [{ weights: [1] }, "as many weights as members (2), got 1"],
  [{ weights: { a: 1 } }, "weights to be an array of numbers, got an object"],
  [{ weights: [1, -1] }, "weights[1] to be at least 0, got -1"],
  [{ weights: [NaN, 1] }, "weights[0] to be at least 0, got NaN"],
  [{ weights: [1, Infinity] }, "weights[1] to be at most"],
  [{ weights: [1, "2"] }, "weights[1] to be a number, got a string"],
  [{ key: "id" }, "key to be a function"],
  [{ key: String }, 'names to differ with a key, got "a" twice'],
  [{ weight: [1, 1] }, 'balance has no option "weight". Did you mean "weights"?'],
])("refuses %o at once", (options, message) => {
  expect(() => balance([good("a"), good("a")], options as never)).toThrow(message);
});

it("starts no member if its key aborts the run", async () => {
  const [a, controller] = [slow("a", 0, "ok"), new AbortController()];
  const made = balance([a], { key: () => (controller.abort(), "key") });
  const result = await made.run(1, { signal: controller.signal });
  expect([errorOf(result).name, a.calls]).toEqual(["AbortError", []]);
});
