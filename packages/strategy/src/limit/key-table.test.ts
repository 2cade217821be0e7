import { expect, it, vi } from "vitest";
import { bad, errorOf, good, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, circuitBreaker, perKey, protect, rateLimit } from "../index.js";
import type { AnyStrategy } from "../index.js";

useFakeTime();

type Subject = AnyStrategy<unknown, unknown, unknown>;
const once = () => rateLimit(good("a"), { calls: 1, perMs: 100, queue: 0 });

/** `visit("ab")` runs each key in turn, and says how many succeeded. `made()` lists the keys built. */
function tenants(build: (key: string) => Subject, max: number) {
  const make = vi.fn(build);
  const subject = perKey((key: unknown) => key as string, make, { max });
  const visit = async (keys: Iterable<string>) => {
    let passed = 0;
    for (const key of keys) if ((await subject.run(key)).isOk()) passed++;
    return passed;
  };
  return { subject, visit, made: () => make.mock.calls.join("") };
}

it.each<[string, () => Subject]>([
  ["a rateLimit", once],
  ["protect", () => protect(good("a"), { rateLimit: { calls: 1, perMs: 100, queue: 0 } })],
  ["another perKey", () => perKey(() => 1, once)],
  [
    "a limit that a function hides",
    () => {
      const hidden = once();
      return asyncStrategy("outer", (n: unknown) => hidden.run(n));
    },
  ],
])("keeps the quota of %s with more keys than max", async (_what, build) => {
  expect(await tenants(build, 2).visit("abc".repeat(5))).toBe(3);
});

it("drops such a key once its quota is free", async () => {
  const { visit, made } = tenants(once, 1);
  await visit("ab");
  await vi.advanceTimersByTimeAsync(100);
  await visit("ca");
  expect(made()).toBe("abca");
});

it("opens circuits with more keys than max, and keeps them however old", async () => {
  const { subject, visit, made } = tenants(() => circuitBreaker(bad("a"), { failures: 3 }), 2);
  await visit("abc".repeat(3));
  expect(errorOf(await subject.run("a"))).toHaveProperty("name", "CircuitOpenError");
  await vi.advanceTimersByTimeAsync(1e6);
  await visit("dbc");
  expect(made()).toBe("abcd");
});

it("drops a closed circuit whose failure is old, even behind an open one", async () => {
  const build = (key: string) => circuitBreaker(bad("a"), { failures: key === "a" ? 1 : 9 });
  const { visit, made } = tenants(build, 1);
  await visit("abc");
  await vi.advanceTimersByTimeAsync(30_000);
  await visit("ddba");
  expect(made()).toBe("abcdb");
});

it("drops the least recently used past ten times max, whatever its state", async () => {
  const { visit, made } = tenants(once, 1);
  await visit("0123456789");
  await visit("0a01");
  expect(made()).toBe("0123456789a1");
});

it("does not keep a key for a limit that all keys share", async () => {
  const shared = rateLimit(good("a"), { calls: 99, perMs: 100 });
  const { visit, made } = tenants(() => shared, 1);
  await visit("aba");
  expect(made()).toBe("aba");
});
