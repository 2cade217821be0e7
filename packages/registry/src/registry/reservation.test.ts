import { formatError } from "@muster/result";
import { ok } from "neverthrow";
import { expect, test, vi } from "vitest";
import { errorOf, placesOf } from "../../test/results.js";
import { finish, hang, listenersOn, sleep, useFakeTime } from "../../test/time.js";
import { defineRegistry } from "../index.js";
import { keyOfModule } from "../modules/modules.js";

useFakeTime();

function setUp() {
  const things = defineRegistry<string>("things");
  const load = vi.fn<() => Promise<unknown>>(async () => {
    await sleep(10);
    return things.register("a", { aliases: ["own"], description: "Loaded", create: () => "made" });
  });
  return { things, load };
}

test("loads once, on the first createAsync, for all callers", async () => {
  const { things, load } = setUp();
  things.lazy("a", load, { aliases: ["alpha"] });
  expect(things.list()).toMatchObject([{ key: "a", aliases: ["alpha"], loaded: false }]);
  expect(load).not.toHaveBeenCalled();

  const both = await finish(Promise.all([things.createAsync("a"), things.createAsync("alpha")]));
  expect([...both, await things.createAsync("a")]).toEqual(Array(3).fill(ok("made")));
  expect(load).toHaveBeenCalledOnce();
  expect(things.list()).toMatchObject([
    { aliases: ["alpha"], description: "Loaded", loaded: true },
  ]);
});

test("loaded or not, the key is async only and has only the reserved aliases", async () => {
  const { things, load } = setUp();
  things.lazy("a", load);
  const answers = () => [errorOf(things.create("a")).name, things.has("own"), things.check()];
  expect(answers()).toEqual(["AsyncOnlyError", false, ok(undefined)]);
  expect(await finish(things.createAsync("a"))).toEqual(ok("made"));
  expect(answers()).toEqual(["AsyncOnlyError", false, ok(undefined)]);
});

test("a load that failed or timed out is tried again", async () => {
  const { things, load } = setUp();
  things.lazy("a", load.mockRejectedValueOnce("offline").mockImplementationOnce(hang), {
    timeoutMs: 50,
  });
  const attempt = () => finish(things.createAsync("a"));
  expect(errorOf(await attempt())).toMatchObject({
    data: { module: "a", reason: "failed" },
    cause: "offline",
  });
  expect(errorOf(await attempt())).toMatchObject({
    data: { reason: "timeout" },
    cause: { name: "TimeoutError", data: { ms: 50 } },
  });
  expect(await attempt()).toEqual(ok("made"));
});

test("a module that registers another key is told which it should", async () => {
  const { things, load } = setUp();
  things.lazy({ "./things/b.js": load });
  const error = errorOf(await finish(things.createAsync("b")));
  expect(error).toHaveProperty("data", { module: "./things/b.js", reason: "not-registered" });
  expect(formatError(error)).toContain('register("b", …)');
});

test("an abort ends one caller's wait and not another's", async () => {
  const { things, load } = setUp();
  things.lazy("a", load);
  const early = await things.createAsync("a", {}, { signal: AbortSignal.abort() });
  expect([errorOf(early).name, load.mock.calls.length]).toEqual(["AbortError", 0]);

  const controller = new AbortController();
  const impatient = things.createAsync("a", {}, { signal: controller.signal });
  const patient = things.createAsync("a");
  controller.abort();
  expect(errorOf(await impatient).name).toBe("AbortError");
  expect(await finish(patient)).toEqual(ok("made"));
  expect([load.mock.calls.length, listenersOn(controller.signal)]).toEqual([1, 0]);
});

test("two files of one name clash, and neither is loaded", async () => {
  const { things, load } = setUp();
  things.lazy({ "./new/a.js": load, "./old/a/index.js": load });
  const error = errorOf(await things.createAsync("a"));
  expect(error).toHaveProperty("data.sources", ["./new/a.js", "./old/a/index.js"]);
  expect(load).not.toHaveBeenCalled();
});

test("a lazy module that repeats an existing key clashes instead of losing in silence", async () => {
  const { things, load } = setUp();
  things.register("a", () => "built in");
  things.lazy("a", load);
  expect(errorOf(await finish(things.createAsync("a"))).name).toBe("DuplicateKeyError");
  expect(placesOf(things.check())).toEqual(["a DuplicateKeyError"]);
});

test("a fork can reserve a key whose module registers with the parent", async () => {
  const { things, load } = setUp();
  const child = things.fork();
  child.lazy("a", load);
  expect(await finish(child.createAsync("a"))).toEqual(ok("made"));
});

test.each([
  ["./formats/csv.js", "csv"],
  ["./csv.ts", "csv"],
  ["../formats/csv/index.mjs", "csv"],
  ["/src/cards/7.tsx", "7"],
  ["./formats/tar.gz.js", "tar.gz"],
  ["./formats/v1.2/index.js", "v1.2"],
  ["./index.js", "index"],
  ["../../index.js", "index"],
  ["chart.js", "chart.js"],
  ["@acme/format-csv", "@acme/format-csv"],
])("the module %s is reserved as %s", (name, key) => {
  expect(keyOfModule(name)).toBe(key);
});

test("misuse throws at once", () => {
  const { things, load } = setUp();
  expect(() => things.lazy("a", "./a.js" as never)).toThrow("load to be a function");
  expect(() => things.lazy({ "./a.js": load }, { timeoutMs: -1 })).toThrow(RangeError);
  expect(() => things.lazy(ok({}) as never)).toThrow("not a Result");
  expect(things.keys()).toEqual([]);
});

test("a load that fails after its only caller has left is tried again", async () => {
  const { things, load } = setUp();
  things.lazy(
    "a",
    load.mockImplementationOnce(() => sleep(10).then(() => Promise.reject("offline"))),
  );
  const controller = new AbortController();
  const left = things.createAsync("a", {}, { signal: controller.signal });
  controller.abort();
  expect(errorOf(await left).name).toBe("AbortError");
  await vi.advanceTimersByTimeAsync(10);
  expect(await finish(things.createAsync("a"))).toEqual(ok("made"));
});

test("a fork that shadows a lazy key has its own aliases", () => {
  const { things, load } = setUp();
  things.lazy("a", load);
  const fork = things.fork();
  fork.register("a", { aliases: ["first"], create: () => "own" });
  expect(fork.create("first")).toEqual(ok("own"));
});
