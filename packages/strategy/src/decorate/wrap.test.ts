import { err, ok, ResultAsync } from "neverthrow";
import { describe, expect, it, vi } from "vitest";
import { bad, errorOf, good, listen, never, slow } from "../../test/actors.js";
import { choose, fallback, retry, strategy, swappable, wrap, wrapAsync } from "../index.js";

const double = strategy("double", (n: number) => ok(n * 2));
const explode = () => {
  throw new Error("boom");
};

describe("wrap", () => {
  it("may call next any number of times, with any input", () => {
    expect(wrap(double, (n, next) => next(n).andThen(next).map(String)).run(3)).toEqual(ok("12"));
    expect(wrap(bad("a"), () => ok("cached")).run(1)).toEqual(ok("cached"));
  });

  it("keeps one plan for all the attempts of a retry around it", async () => {
    const when = vi.fn(() => true);
    const current = swappable<unknown, unknown, unknown>(choose([bad("old", { when })]));
    const retried = retry(
      wrap(current, (input, next) => next(input)),
      { delayMs: 0 },
    );
    const running = retried.run(1);
    current.swap(good("new"));
    expect([(await running).isErr(), when.mock.calls.length]).toEqual([true, 1]);
  });

  it("is heard when it fails after next has recovered", () => {
    const even = strategy("even", (n: number) => (n % 2 ? err("odd") : ok(n)));
    const picky = wrap(even, (n, next) =>
      next(n)
        .orElse(() => next(n + 1))
        .andThen(() => err("too low")),
    );
    const errors: unknown[] = [];
    const result = picky.run(1, {
      onEvent: ({ type, error }) => type === "failure" && errors.push(error),
    });
    expect([result, errors]).toEqual([err("too low"), ["odd", "too low"]]);
  });

  it("keeps the name and the condition", () => {
    const made = wrap(good("a", never), (input, next) => next(input));
    expect([made.name, choose([made, good("b")]).run(1)]).toEqual(["a", ok("b")]);
  });

  it("has the inner members picked for the input that next is given", () => {
    const sign = choose([good("plus", { when: (n) => Number(n) > 0 }), good("minus")]);
    const flipped = wrap(sign, (n, next) => next(-Number(n)));
    expect([flipped.run(1), choose([flipped]).run(1)]).toEqual([ok("minus"), ok("minus")]);
  });

  it("can mend an input before any inner condition sees it, and recover from none applying", () => {
    const strict = choose([good("a", { when: (input) => (input as string).length > 0 })]);
    const lenient = wrap(strict, (input, next) => next(input ?? "").orElse((e) => ok(e.name)));
    expect(lenient.run(null)).toEqual(ok("NoStrategyError"));
  });

  it("turns its function's throw, or a value that is no Result, into an error", () => {
    expect(errorOf(wrap(double, explode).run(1)).name).toBe("UnexpectedError");
    expect(errorOf(wrap(double, () => 5 as never).run(1)).name).toBe("UnexpectedError");
  });

  it("has its own failures heard, and does not repeat those of next", () => {
    const { log, onEvent } = listen();
    const tree = fallback([
      wrap(good("refused"), () => err("no")),
      wrap(bad("reworded"), (input, next) => next(input).mapErr(String)),
      wrap(bad("crashed"), (input, next) => next(input).mapErr(explode)),
      wrap(strategy("passed", explode), (input, next) => next(input)),
    ]);
    expect(tree.run(1, { onEvent }).isErr()).toBe(true);
    expect(log.filter((line) => line.startsWith("failure")).map((line) => line.slice(8))).toEqual([
      "refused",
      "reworded",
      "crashed",
      "crashed",
      "passed",
    ]);
  });

  it("refuses an async strategy", () => {
    expect(() => wrap(slow("a", 0, "ok") as never, () => ok(1))).toThrow("use wrapAsync");
  });
});

describe("wrapAsync", () => {
  it("gives next as a ResultAsync, of a sync strategy too", async () => {
    const made = wrapAsync(double, async (n, next) => {
      const run = next(n);
      return (await run).map((value) => [value, run instanceof ResultAsync]);
    });
    expect(await made.run(2)).toEqual(ok([4, true]));
  });

  it("turns its function's rejection into an error", async () => {
    const result = await wrapAsync(double, () => Promise.reject("no")).run(1);
    expect(errorOf(result)).toMatchObject({ name: "UnexpectedError", cause: "no" });
  });

  it("starts nothing through next after an abort", async () => {
    const controller = new AbortController();
    const a = slow("a", 0, "ok");
    const made = wrapAsync(a, (input, next) => {
      controller.abort();
      return next(input).orElse((error) => ok(error.name));
    });
    expect([await made.run(1, { signal: controller.signal }), a.calls]).toEqual([
      ok("AbortError"),
      [],
    ]);
  });
});
