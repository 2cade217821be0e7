import { orThrow } from "@muster/result";
import { err, ok } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import { errorOf, placesOf } from "../../../test/results.js";
import { finish, hang, sleep, useFakeTime } from "../../../test/time.js";
import { CrashError, defineHost, type HostEvent, type StartOptions } from "../../index.js";
import { WATCH, type Progress, type Watch } from "./progress.js";

useFakeTime();

function setUp() {
  const log: string[] = [];
  const failed: (Error | undefined)[] = [];
  function onEvent({ type, plugin, error }: HostEvent) {
    log.push(`${type} ${plugin}`);
    if (type === "failed") failed.push(error);
  }
  return { host: defineHost("shop"), log, failed, onEvent };
}

const causesOf = ({ errors }: { errors: Error[] }) => errors.map(({ cause }) => cause);

describe("fail, while its plugin is starting", () => {
  test("ends that start at once, fires its signal and releases what it took", async () => {
    const { host, log } = setUp();
    const db = host.register("db", {
      start({ fail, onStop, signal }) {
        onStop(() => log.push(`released after ${String(signal.reason)}`));
        setTimeout(fail, 5, "refused");
        return hang();
      },
    });
    host.register("http", { needs: { db }, start() {} });
    const began = Date.now();
    expect(errorOf(await finish(host.start())).errors).toMatchObject([
      { name: "StartError", cause: "refused", data: { plugin: "db", skipped: ["http"] } },
    ]);
    expect([Date.now() - began, log]).toEqual([5, ["released after refused"]]);
  });

  test.each([() => "value", async () => "value", hang])(
    "outweighs what start returns, and callbacks still run last in, first out: %#",
    async (then) => {
      const { host, log } = setUp();
      host.register("db", {
        start({ fail, onStop }) {
          onStop(() => log.push("first"));
          fail("refused");
          onStop(() => log.push("second"));
          return then();
        },
      });
      expect(causesOf(errorOf(await finish(host.start())))).toEqual(["refused"]);
      expect(log).toEqual(["second", "first"]);
    },
  );

  test("reports each fault once, whether given, thrown or both", async () => {
    const { host } = setUp();
    host.register("both", { start: async ({ fail }) => (fail("a"), fail("a"), err("a")) });
    host.register("each", { start: ({ fail }) => (fail("b"), fail("c"), err("d")) });
    host.register("later", { start: ({ fail }) => (fail("e"), sleep(5).then(() => err("f"))) });
    host.register("obeys", {
      start: ({ fail, signal }) => (fail("g"), sleep(5).then(() => signal.throwIfAborted())),
    });
    host.register("slow", { start: () => sleep(10) });
    expect(causesOf(errorOf(await finish(host.start()))).join("")).toBe("abcdefg");
  });

  test("is a warning for an optional plugin, as is all that it gives later", async () => {
    const { host, failed, onEvent } = setUp();
    host.register("cache", {
      optional: true,
      start: ({ fail }) => (fail("refused"), void setTimeout(fail, 5, "again")),
    });
    const db = host.register("db", { start: () => 1 });
    const app = orThrow(await host.start({ onEvent }));
    await vi.advanceTimersByTimeAsync(5);
    expect(app.warnings.map(({ error }) => error)).toEqual(failed);
    expect(failed).toMatchObject([{ cause: "refused" }, { cause: "again" }]);
    expect(app.get(db)).toEqual(ok(1));
  });
});

describe("fail, while others are starting", () => {
  test("fails the start even for an optional plugin, starts no more, and stops in order", async () => {
    const { host, log, onEvent } = setUp();
    const db = host.register("db", {
      optional: true,
      start: ({ fail }) => void setTimeout(fail, 5, "lost"),
    });
    host.register("orders", { needs: { db }, start: () => sleep(10) });
    host.register("http", { last: true, start() {} });
    expect(errorOf(await finish(host.start({ onEvent }))).errors).toMatchObject([
      { name: "StartError", cause: "lost", data: { plugin: "db", skipped: ["http"] } },
    ]);
    expect(log.slice(3)).toEqual([
      ...["failed db", "started orders", "skipped http"],
      ...["stopped orders", "stopped db"],
    ]);
  });

  test("joins the report during the rollback", async () => {
    const { host } = setUp();
    host.register("db", { start: ({ fail, onStop }) => onStop(() => fail("reset")) });
    host.register("mail", { start: () => err("down") });
    expect(causesOf(errorOf(await host.start()))).toEqual(["reset", "down"]);
  });
});

describe("fail, once the app runs", () => {
  async function startApp() {
    const { host, ...watching } = setUp();
    const db = host.register("db", { optional: true, start: ({ fail }) => fail });
    host.register("http", {
      needs: { db },
      start: ({ onStop }) => onStop(() => sleep(10).then(() => err("stuck"))),
    });
    const app = orThrow(await host.start(watching));
    return { ...watching, app, fail: orThrow(app.get(db)) };
  }

  test("stops it in order, and done holds the crash beside what failed to stop", async () => {
    const { app, fail, log, failed } = await startApp();
    fail("lost");
    expect(failed).toMatchObject([{ name: "CrashError", cause: "lost", data: { plugin: "db" } }]);
    const done = await finish(app.done);
    expect(placesOf(done)).toEqual(["db CrashError", "http StopError"]);
    expect(errorOf(done).errors.find(CrashError.is)).toBe(failed[0]);
    expect(log.slice(-2)).toEqual(["stopped http", "stopped db"]);
    expect(placesOf(await app.stop())).toEqual(["http StopError"]);
    await expect(app[Symbol.asyncDispose]()).rejects.toBe(errorOf(done));
  });

  test("is in done during a stop, and only an event after it", async () => {
    const { app, fail, failed } = await startApp();
    void app.stop();
    setTimeout(fail, 5, "during");
    const done = await finish(app.done);
    fail("after");
    expect(causesOf(errorOf(done))).toEqual(["during", "stuck"]);
    expect(failed).toMatchObject([{ cause: "during" }, { name: "CrashError", cause: "after" }]);
  });
});

test("done waits for the stop, and is Ok after a clean one", async () => {
  const app = orThrow(await defineHost("shop").start());
  const settled = vi.fn();
  void app.done.then(settled);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(settled).not.toHaveBeenCalled();
  orThrow(await app.stop());
  expect(await app.done).toEqual(ok(undefined));
});

test("a watcher is told what a start and its rollback wait for, and what has failed so far", async () => {
  const { host } = setUp();
  host.register("db", { start: ({ onStop }) => [() => sleep(10), () => err("no")].map(onStop) });
  host.register("mail", { start: () => sleep(10).then(() => err("down")) });
  let progress: (() => Progress) | undefined;
  const watch: Watch = (given) => void (progress = given);
  const starting = host.start({ [WATCH]: watch } as StartOptions);
  await vi.advanceTimersByTimeAsync(5);
  expect(progress?.()).toEqual({ starting: ["mail"], stopping: [], failures: [] });
  await vi.advanceTimersByTimeAsync(10);
  const during = progress?.();
  const { failures } = errorOf(await finish(starting));
  expect(during).toEqual({ starting: [], stopping: ["db"], failures });
});

test("the stack of each error tells its cause", async () => {
  const { host } = setUp();
  host.register("cache", { optional: true, start: () => err(new Error("refused")) });
  const db = host.register("db", {
    start: ({ fail, onStop }) => (onStop(() => err("stuck")), fail),
  });
  const app = orThrow(await host.start());
  orThrow(app.get(db))(new Error("lost"));
  const errors = [app.warnings[0]?.error, ...errorOf(await app.done).errors];
  expect(errors.map((error) => error?.stack)).toEqual(
    ["refused", "lost", "stuck"].map((cause): unknown => expect.stringContaining(cause)),
  );
});
