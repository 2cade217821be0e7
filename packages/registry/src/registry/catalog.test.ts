import { formatError } from "@muster/result";
import fc from "fast-check";
import { ok } from "neverthrow";
import { describe, expect, test } from "vitest";
import { errorOf, placesOf } from "../../test/results.js";
import { defineRegistry, type Registry } from "../index.js";

const defineThings = () => defineRegistry<string>("things");

describe("a clash", () => {
  test("fails its key and aliases, names every claimant, and spares the rest", () => {
    const things = defineThings();
    things.register("a", { aliases: ["alpha"], create: () => "first" });
    things.register("b", () => "b");
    expect(things.create("a")).toEqual(ok("first"));
    const second = things.register("a", () => "second");

    const error = errorOf(things.create("alpha"));
    const sources = things.list().flatMap(({ key, source }) => (key === "a" ? source : []));
    expect(new Set(sources).size).toBe(2);
    expect(error).toHaveProperty("data", { registry: "things", key: "a", sources });
    expect(formatError(error)).toContain("override: true");
    expect(placesOf(things.check())).toEqual(["a DuplicateKeyError"]);
    expect([things.has("a"), things.keys()]).toEqual([true, ["a", "b"]]);
    expect([things.create("b"), second.create()]).toEqual([ok("b"), ok("second")]);

    second.remove();
    second.remove();
    expect([things.create("a"), things.check()]).toEqual([ok("first"), ok(undefined)]);
  });

  test("over an alias fails only that name", () => {
    const things = defineThings();
    things.register("a", { aliases: ["x", "c"], create: () => "a" });
    things.register("b", { aliases: ["x"], create: () => "b" });
    things.register("c", { aliases: ["gamma"], create: () => "c" });
    expect(placesOf(things.check())).toEqual(["c DuplicateKeyError", "x DuplicateKeyError"]);
    expect(["a", "b", "gamma"].map((key) => things.create(key))).toEqual(["a", "b", "c"].map(ok));
  });

  test("is not made by an entry that repeats its own names", () => {
    const things = defineThings();
    things.register("a", { aliases: ["a", "x", "x"], create: () => "a" });
    expect([things.create("a"), things.create("x")]).toEqual([ok("a"), ok("a")]);
    expect(things.list()).toMatchObject([{ aliases: ["x"] }]);
  });
});

describe("an override", () => {
  test("wins though it came first, takes the aliases along, and can be removed", () => {
    const things = defineThings();
    const replacement = things.register("a", { override: true, create: () => "new" });
    things.register("a", { aliases: ["alpha"], create: () => "old" });
    expect([things.create("alpha"), things.check()]).toEqual([ok("new"), ok(undefined)]);
    expect(things.list()).toMatchObject([{ key: "a", aliases: ["alpha"] }]);
    replacement.remove();
    expect(things.create("alpha")).toEqual(ok("old"));
  });

  test("clashes with another override", () => {
    const things = defineThings();
    for (const override of [false, true, true])
      things.register("a", { override, create: () => "" });
    expect(errorOf(things.create("a"))).toHaveProperty("data.sources.length", 2);
  });

  test("takes its own key from an alias, but no name through its aliases", () => {
    const things = defineThings();
    things.register("a", { aliases: ["x"], create: () => "a" });
    things.register("x", { override: true, aliases: ["a"], create: () => "x" });
    expect(things.create("x")).toEqual(ok("x"));
    expect(placesOf(things.check())).toEqual(["a DuplicateKeyError"]);
  });
});

describe("a fork", () => {
  test("shadows its parent, aliases included, without touching it", () => {
    const parent = defineThings();
    parent.register("a", { aliases: ["alpha"], create: () => "parent" });
    const child = parent.fork();
    child.register("a", () => "child");
    child.register("b", () => "b");
    expect([child.create("alpha"), parent.create("alpha")]).toEqual([ok("child"), ok("parent")]);
    expect([child.keys(), parent.keys(), child.check()]).toEqual([
      ["a", "b"],
      ["a"],
      ok(undefined),
    ]);
  });

  test("follows later changes to its ancestors", () => {
    const root = defineThings();
    const grandchild = root.fork().fork();
    grandchild.register("own", () => "own");
    expect(grandchild.create("late").isErr()).toBe(true);
    const late = root.register("late", () => "late");
    expect(grandchild.create("late")).toEqual(ok("late"));
    expect(errorOf(grandchild.create("lat"))).toHaveProperty("data.suggestions", ["late"]);
    late.remove();
    expect(grandchild.has("late")).toBe(false);
  });
});

test("no order of registration, and no question asked on the way, changes any answer", async () => {
  const names = ["aa", "AA", "ab", "bb", 7, "7"];
  const name = fc.constantFrom(...names);
  const claim = fc.record({
    key: name,
    aliases: fc.array(name, { maxLength: 2 }),
    kind: fc.constantFrom("plain", "plain", "override", "lazy"),
    inFork: fc.boolean(),
    description: fc.nat(99).map(String),
  });
  type Claim = typeof claim extends fc.Arbitrary<infer T> ? T : never;
  const twoOrders = fc
    .array(claim, { maxLength: 7 })
    .chain((all) =>
      fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
    );

  const ask = async (things: Registry<string>) => ({
    keys: things.keys(),
    list: things.list(),
    check: things.check().mapErr(formatError),
    has: names.map((key) => things.has(key)),
    made: names.map((key) => things.create(key).mapErr(formatError)),
    loaded: await Promise.all(
      names.map(async (key) => things.createAsync(key).mapErr(formatError)),
    ),
  });
  async function answers(claims: Claim[], ignoreCase: boolean, isAskedEarly: boolean) {
    const parent = defineRegistry<string>("things", { ignoreCase });
    const child = parent.fork();
    for (const { key, kind, inFork, ...details } of claims) {
      const things = inFork ? child : parent;
      const create = () => details.description;
      if (kind === "lazy") things.lazy(key, async () => undefined, details);
      else things.register(key, { ...details, override: kind === "override", create });
      if (isAskedEarly) await Promise.all([ask(parent), ask(child)]);
    }
    return [await ask(parent), await ask(child)];
  }

  await fc.assert(
    fc.asyncProperty(twoOrders, fc.boolean(), async ([one, other], ignoreCase) => {
      expect(await answers(other, ignoreCase, true)).toEqual(await answers(one, ignoreCase, false));
    }),
    { numRuns: 100 },
  );
});
