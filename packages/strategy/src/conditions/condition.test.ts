import { describe, expect, it, vi } from "vitest";
import { bad, errorOf, good, listen, never } from "../../test/actors.js";
import { all, choose, circuitBreaker, condition, dispatch, fallback } from "../index.js";
import { race, retry, swappable, timeout, wrap, wrapAsync } from "../index.js";

describe("condition", () => {
  it("is a predicate with a description, and leaves the user's function alone", () => {
    const predicate = (n: number) => n > 0;
    const isPositive = condition("is positive", predicate);
    expect([isPositive(1), isPositive(0), isPositive.description]).toEqual([
      true,
      false,
      "is positive",
    ]);
    expect(predicate).not.toHaveProperty("description");
  });

  it("refuses an empty description or a missing predicate", () => {
    expect(() => condition("", () => true)).toThrow("description to be a non-empty string");
    expect(() => condition("x", undefined as never)).toThrow("predicate to be a function");
  });
});

describe("when", () => {
  it("is not asked by a direct run, of a function or of a combination", () => {
    expect(good("a", never).run(1)._unsafeUnwrap()).toBe("a");
    expect(
      choose([good("a")], never)
        .run(1)
        ._unsafeUnwrap(),
    ).toBe("a");
    expect(circuitBreaker(good("a", never)).run(1)._unsafeUnwrap()).toBe("a");
  });

  it("is asked once, through every kind of combination and decorator", async () => {
    const when = vi.fn(() => true);
    const inner = wrap(dispatch("kind", { a: choose([bad("a", { when })]) }), (input, next) =>
      next(input).orElse(() => next(input)),
    );
    const decorated = retry(timeout(circuitBreaker(inner), 60_000), { delayMs: 0, attempts: 2 });
    const tree = race([all([fallback([swappable(wrapAsync(decorated, (x, next) => next(x)))])])]);
    const { log, onEvent } = listen();
    expect((await tree.run({ kind: "a" }, { onEvent })).isErr()).toBe(true);
    expect(log.filter((line) => line === "start a")).toHaveLength(4);
    expect(when).toHaveBeenCalledExactlyOnceWith({ kind: "a" });
  });

  it("is asked of nested members before any member runs", () => {
    const { log, onEvent } = listen();
    const tree = fallback([bad("a"), choose([good("b", never), good("c")])]);
    expect(tree.run(1, { onEvent })._unsafeUnwrap()).toBe("c");
    expect(log).toEqual(["skip b", "start a", "failure a", "start c", "success c"]);
  });

  it("passes over a combination whose own condition or whose every member declines", () => {
    const tree = choose([fallback([good("a")], never), all([good("b", never)]), good("c")]);
    expect(tree.run(1)._unsafeUnwrap()).toBe("c");
  });

  it("fails the whole run when it throws, with nothing started", () => {
    const cause = new Error("boom");
    const when = () => {
      throw cause;
    };
    const { log, onEvent } = listen();
    const result = fallback([good("a"), choose([good("b", { when })])]).run(1, { onEvent });
    expect(errorOf(result)).toMatchObject({ name: "UnexpectedError", cause });
    expect(log).toEqual(["failure fallback"]);
  });

  it("does not take a promise for a yes", () => {
    const when = (() => Promise.reject(new Error("late"))) as never;
    const error = errorOf(choose([good("a", { when })]).run(1));
    expect(error.name).toBe("UnexpectedError");
    expect(error.message).toContain("a boolean, not a promise");
  });
});
