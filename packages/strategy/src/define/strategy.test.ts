import { createRequire } from "node:module";
import { err, errAsync, ok, Ok, okAsync, ResultAsync } from "neverthrow";
import { describe, expect, it } from "vitest";
import { errorOf, good } from "../../test/actors.js";
import { asyncStrategy, choose, strategy } from "../index.js";

const revoked = Proxy.revocable({}, {});
revoked.revoke();
const explode = () => {
  throw new Error("boom");
};
const notResults = [
  undefined,
  null,
  5,
  { value: 1 },
  revoked.proxy,
  { isOk: explode, isErr: explode },
  Object.defineProperty({}, "then", { get: explode }),
];

describe("strategy", () => {
  it("gives the function's own Result, at once", () => {
    const half = strategy("half", (n: number) => (n % 2 ? err("odd") : ok(n / 2)));
    expect([half.name, half.isAsync]).toEqual(["half", false]);
    expect([4, 5].map((n) => half.run(n))).toEqual([ok(2), err("odd")]);
  });

  it.each([new Error("boom"), "text", undefined])("turns a thrown %s into a value", (cause) => {
    const thrower = strategy("a", () => {
      throw cause;
    });
    const error = errorOf(thrower.run(1));
    expect([error.name, error.cause]).toEqual(["UnexpectedError", cause]);
  });

  it("fails when the function gives something else than a Result", () => {
    for (const value of notResults) {
      expect(errorOf(strategy("a", () => value as never).run(1)).name).toBe("UnexpectedError");
    }
    expect(errorOf(strategy("a", () => 5 as never).run(1)).message).toContain(
      'what "a" returns to be a Result, got 5',
    );
  });

  it("points an async function to asyncStrategy, and leaves no unhandled rejection", () => {
    const error = errorOf(strategy("a", () => Promise.reject(new Error("late")) as never).run(1));
    expect(error.help).toContain("asyncStrategy");
  });

  it("takes a Result from another copy of neverthrow", () => {
    const require = createRequire(import.meta.url);
    Reflect.deleteProperty(require.cache, require.resolve("neverthrow"));
    const other = require("neverthrow") as typeof import("neverthrow");
    expect(other.ok(1)).not.toBeInstanceOf(Ok);
    expect(strategy("a", () => other.ok(1)).run(0)).toStrictEqual(ok(1));
    expect(strategy("a", () => other.err(2)).run(0)).toStrictEqual(err(2));
  });

  it("works with run and explain unbound", () => {
    const { run, explain } = good("a");
    expect([run(1), explain(1)]).toEqual([ok("a"), { name: "a", applies: true }]);
  });

  it("cannot be imitated by a spread copy, whose own run would be ignored", () => {
    expect(() => choose([{ ...good("a") }])).toThrow("members[0] to be a strategy");
  });
});

describe("asyncStrategy", () => {
  it("takes a promise, a ResultAsync or a plain Result, and gives a ResultAsync", async () => {
    const runs = [
      asyncStrategy("a", async () => ok(1)).run(0),
      asyncStrategy("a", () => okAsync(2)).run(0),
      asyncStrategy("a", () => errAsync(3)).run(0),
      asyncStrategy("a", () => ok(4)).run(0),
    ];
    for (const run of runs) expect(run).toBeInstanceOf(ResultAsync);
    expect(await Promise.all(runs)).toEqual([ok(1), ok(2), err(3), ok(4)]);
  });

  it("turns a rejection, and a throw before the first await, into a value", async () => {
    const rejected = await asyncStrategy("a", () => Promise.reject("no")).run(1);
    expect(errorOf(rejected)).toMatchObject({ name: "UnexpectedError", cause: "no" });
    expect(errorOf(await asyncStrategy("a", explode).run(1)).name).toBe("UnexpectedError");
  });

  it("fails when the function gives something else than a Result", async () => {
    for (const value of notResults) {
      const result = await asyncStrategy("a", () => value as never).run(1);
      expect(errorOf(result).name).toBe("UnexpectedError");
    }
  });
});
