import { formatError } from "@muster/result";
import { ok } from "neverthrow";
import { expect, it } from "vitest";
import { bad, errorOf, finish, good, listen, never, slow, useFakeTime } from "../../test/actors.js";
import { all, ExhaustedError, fallback } from "../index.js";

useFakeTime();

it("tries sync and async members in turn, and stops at the first success", async () => {
  const last = slow("e", 0, "ok");
  const tree = fallback([
    slow("a", 10, "err"),
    bad("b"),
    good("c", never),
    slow("d", 5, "ok"),
    last,
  ]);
  expect(await finish(tree.run(1))).toMatchObject({ result: ok("d"), at: 15 });
  expect(last.calls).toEqual([]);
});

it("fails with one error that holds every failure under its source", () => {
  const tree = fallback([bad("a"), good("b", never), all([bad("c"), bad("d")])], { name: "ship" });
  const error = errorOf(tree.run(1));
  expect(error).toBeInstanceOf(ExhaustedError);
  expect(error).toMatchObject({
    data: { strategy: "ship" },
    cause: {
      failures: [
        { path: [], source: "a", error: { message: "a is down" } },
        { path: [], source: "all > c", error: { message: "c is down" } },
        { path: [], source: "all > d", error: { message: "d is down" } },
      ],
    },
  });
  expect(formatError(error)).toContain("[all > d] d is down");
});

it("gives bare the error that shouldContinue refuses, even the last one", () => {
  const { log, onEvent } = listen();
  const shouldContinue = (error: Error) => error.message !== "b is down";
  const stopped = fallback([bad("a"), bad("b"), good("c")], { shouldContinue }).run(1, { onEvent });
  expect(errorOf(stopped).message).toBe("b is down");
  expect(log).toEqual(["start a", "failure a", "start b", "failure b"]);
  expect(errorOf(fallback([bad("a"), bad("b")], { shouldContinue }).run(1)).name).toBe("Down");
});

it("fails with UnexpectedError when shouldContinue throws or is async", () => {
  const throws = () => {
    throw new Error("boom");
  };
  for (const shouldContinue of [throws, (async () => true) as never]) {
    const result = fallback([bad("a"), good("b")], { shouldContinue }).run(1);
    expect(errorOf(result).name).toBe("UnexpectedError");
  }
});

it("fails with NoStrategyError when no member applies", () => {
  expect(errorOf(fallback([good("a", never)]).run(1)).name).toBe("NoStrategyError");
  expect(errorOf(fallback([]).run(1)).name).toBe("NoStrategyError");
});

it("goes through 30,000 members without overflowing the stack", async () => {
  const members = new Array<ReturnType<typeof bad>>(30_000).fill(bad("a"));
  const results = [fallback(members).run(1), await fallback(members, { async: true }).run(1)];
  for (const result of results) expect(errorOf(result)).toMatchObject({ cause: { count: 30_000 } });
});
