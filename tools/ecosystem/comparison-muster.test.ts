import { defineHost, defineRegistry, pluginRef } from "@muster/registry";
import { collect, collectAsync, defineError, deserializeError, formatPath } from "@muster/result";
import { attemptAsync, orThrow, serializeError, type MultiError } from "@muster/result";
import { asyncStrategy, circuitBreaker, fallback, limit, rateLimit } from "@muster/strategy";
import { retry, strategy, timeout } from "@muster/strategy";
import { err, errAsync, ok, type Result } from "neverthrow";
import { expect, expectTypeOf, vi } from "vitest";
import { cells, claims } from "./comparison-page.js";
import { overlap, raise, stubborn } from "./comparison-probes.js";

class Missing extends defineError("Missing", { message: ({ id }: { id: number }) => `No ${id}` }) {}

const flaky = strategy("flaky", (call: string) => (call === "x" ? err(503 as const) : ok(1)));

function paths(result: Result<unknown, MultiError>): string[] {
  return result._unsafeUnwrapErr().failures.map(({ path }) => formatPath(path));
}

/** A host in which `api` needs `db`, each with something to close. */
function closing(stop: (name: string) => unknown) {
  const host = defineHost("shop");
  const db = host.register("db", { start: ({ onStop }) => onStop(() => stop("db")) });
  host.register("api", { needs: { db }, start: ({ onStop }) => onStop(() => stop("api")) });
  return host;
}

/** The state of a breaker after these calls, of which `x` fails. */
function after(calls: string, options: { failures: number } | { failureRate: number }): string {
  const breaker = circuitBreaker(flaky, {
    ...("failureRate" in options && { minimumCalls: 4 }),
    ...options,
  });
  for (const call of calls) void breaker.run(call);
  return breaker.state;
}

cells(
  "Muster",
  {
    "Several things fail: All, each with its path"() {
      expect(paths(collect({ a: err(1), b: collect([ok(1), err(2)]) }))).toEqual(["a", "b[1]"]);
    },
    async "One of them rejects: One more failure"() {
      const jobs = { a: errAsync("a"), b: Promise.reject(new Error("b")) };
      expect(paths(await collectAsync(jobs))).toEqual(["a", "b"]);
    },
    async "Limit on jobs at once: `concurrency`"() {
      const probe = overlap();
      expect(
        (await collectAsync([1, 2, 3], () => probe.job().then(ok), { concurrency: 2 })).isOk(),
      ).toBe(true);
      expect(probe.most).toBe(2);
    },
    "Error classes: `defineError`"() {
      expect(new Missing({ id: 7 })).toBeInstanceOf(Error);
      expect(new Missing({ id: 7 })).toMatchObject({ name: "Missing", data: { id: 7 } });
    },
    "Errors back from JSON: `deserializeError`"() {
      const json = JSON.stringify(serializeError(new Missing({ id: 7 })));
      expect(deserializeError(JSON.parse(json), [Missing])).toBeInstanceOf(Missing);
    },
    async "Parts start: By their needs, side by side"() {
      const [host, probe] = [defineHost("shop"), overlap()];
      const db = host.register("db", { start: probe.job });
      for (const name of ["a", "b"]) host.register(name, { needs: { db }, start: probe.job });
      orThrow(await host.start());
      expect(probe.most).toBe(2);
    },
    async "A need is missing: All are listed before any part starts"() {
      const [host, start] = [defineHost("shop"), vi.fn()];
      host.register("sound", { start });
      for (const name of ["a", "b"]) host.register(name, { needs: { db: pluginRef("db") }, start });
      expect(paths(await host.start())).toEqual(["a", "b"]);
      expect(start).not.toHaveBeenCalled();
    },
    async "Two parts fail to start: Both are reported"() {
      const host = defineHost("shop");
      for (const name of ["a", "b"]) host.register(name, { start: () => raise(name) });
      expect(paths(await host.start())).toEqual(["a", "b"]);
    },
    async "After a failed start: Rolls back"() {
      const stop = vi.fn();
      const host = closing(stop);
      host.register("mail", { start: () => raise("Down") });
      expect(paths(await host.start())).toEqual(["mail"]);
      expect(stop).toHaveBeenCalledTimes(2);
    },
    async "Parts stop: In reverse"() {
      const stop = vi.fn();
      expect((await orThrow(await closing(stop).start()).stop()).isOk()).toBe(true);
      expect(stop.mock.calls).toEqual([["api"], ["db"]]);
    },
    async "Two parts fail to stop: Both are reported"() {
      expect(paths(await orThrow(await closing(raise).start()).stop())).toEqual(["api", "db"]);
    },
    "A failure comes back as: A typed Result"() {
      const error = flaky.run("x")._unsafeUnwrapErr();
      expectTypeOf(error).extract<number>().toEqualTypeOf<503>();
      expect(error).toBe(503);
    },
    async "After the last retry: Every failure"() {
      const retried = await retry(flaky, { attempts: 2, delayMs: 0 }).run("x");
      expect(retried._unsafeUnwrapErr().cause).toMatchObject({ errors: [503, 503] });
    },
    "A breaker opens on: Consecutive failures, or a rate over time"() {
      expect([after("x.x", { failures: 2 }), after(".xx", { failures: 2 })]).toEqual([
        "closed",
        "open",
      ]);
      expect(after(".x.x", { failureRate: 0.4 })).toBe("open");
      expect(after("........xx.x", { failureRate: 0.4 })).toBe("closed");
    },
    "A breaker's state: Stays in the process"() {
      expect([after("x", { failures: 1 }), after("", { failures: 1 })]).toEqual(["open", "closed"]);
    },
    async "Limit on calls at once: `limit`"() {
      const probe = overlap();
      const limited = limit(
        asyncStrategy("job", () => probe.job().then(ok)),
        { concurrency: 2 },
      );
      expect((await collectAsync([1, 2, 3, 4], (n) => limited.run(n))).isOk()).toBe(true);
      expect(probe.most).toBe(2);
    },
    async "Limit on calls per second: `rateLimit`"() {
      const limited = rateLimit(flaky, { calls: 2, perMs: 3_600_000, queue: 0 });
      expect(paths(await collectAsync([".", ".", "."], (call) => limited.run(call)))).toEqual([
        "[2]",
      ]);
    },
    "A fallback for sync code: Stays sync"() {
      expect(fallback([flaky, strategy("flat", () => ok(5))]).run("x")).toEqual(ok(5));
    },
  },
  "Errors",
  "Starting and stopping",
  "Protecting a call",
);

claims({
  async "None of them can stop a promise that ignores a timeout's signal"() {
    const { job, finish } = stubborn();
    const slow = asyncStrategy("slow", (_: number, { signal }) => job(signal).then(ok));
    expect((await timeout(slow, 1).run(0))._unsafeUnwrapErr().name).toBe("TimeoutError");
    expect(await finish()).toEqual({ wasAborted: true, wentOn: true });
  },
  async "Muster needs `attemptAsync`, with `expect` to type the errors"() {
    const thrown = new Missing({ id: 7 });
    const find = asyncStrategy("find", (_id: number) =>
      attemptAsync(() => Promise.reject(thrown), { expect: [Missing] }),
    );
    const error = (await find.run(7))._unsafeUnwrapErr();
    expectTypeOf(error).extract<Missing>().toEqualTypeOf<Missing>();
    expect(error).toBe(thrown);
  },
  "Muster reports the clash"() {
    const parts = defineRegistry<string>("parts");
    for (const value of ["first", "later"]) parts.register("db", () => value);
    expect(parts.create("db")._unsafeUnwrapErr().name).toBe("DuplicateKeyError");
  },
});
