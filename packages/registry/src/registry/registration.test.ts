import { AbortError, MultiError, orThrow, throwOnErr } from "@muster/result";
import { err, errAsync, ok, okAsync } from "neverthrow";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { errorOf } from "../../test/results.js";
import { finish, listenersOn, sleep, useFakeTime } from "../../test/time.js";
import { defineRegistry } from "../index.js";

useFakeTime();

const defineThings = () => defineRegistry<unknown>("things");

test("create refuses an async factory and starts nothing", () => {
  const createAsync = vi.fn();
  const things = defineThings();
  const entry = things.register("slow", { createAsync });
  const expected = { name: "AsyncOnlyError", data: { registry: "things", key: "slow" } };
  expect([errorOf(things.create("slow")), errorOf(entry.create())]).toMatchObject([
    expected,
    expected,
  ]);
  expect(createAsync).not.toHaveBeenCalled();
});

test.each<[string, () => unknown]>([
  ["a value", () => 1],
  ["a promise", async () => 1],
  ["a promise of a Result", async () => ok(1)],
  ["a ResultAsync", () => okAsync(1)],
])("an async factory may return %s", async (_, createAsync) => {
  expect(await defineThings().register("a", { createAsync }).createAsync()).toEqual(ok(1));
});

test.each<[string, () => unknown]>([
  ["rejects", () => Promise.reject("no")],
  ["returns an Err", () => errAsync("no")],
  [
    "throws before its first await",
    () => {
      throw "no";
    },
  ],
])("one that %s gives a CreateError", async (_, createAsync) => {
  const made = await defineThings().register("a", { createAsync }).createAsync();
  expect(errorOf(made)).toMatchObject({ name: "CreateError", cause: "no" });
});

test("concurrent callers share a singleton's build, and a failed one is forgotten", async () => {
  let builds = 0;
  const pool = defineThings().register("pool", {
    singleton: true,
    async createAsync() {
      const build = ++builds;
      await sleep(10);
      if (build === 1) throw new Error("down");
      return { build };
    },
  });
  const twice = () => finish(Promise.all([pool.createAsync(), pool.createAsync()]));
  expect((await twice()).map((made) => made.isErr())).toEqual([true, true]);
  const [first, second] = await twice();
  expect(orThrow(first)).toBe(orThrow(second));
  expect(await pool.createAsync()).toEqual(ok({ build: 2 }));
});

test("nothing is built after the signal fired, before or while the options are checked", async () => {
  const controller = new AbortController();
  const create = vi.fn();
  const options = z.object({}).refine(async () => (controller.abort("enough"), true));
  const entry = defineThings().register("a", { options, create });
  for (let call = 0; call < 2; call++) {
    const made = await entry.createAsync({}, { signal: controller.signal });
    expect(errorOf(made)).toMatchObject({ name: "AbortError", cause: "enough" });
  }
  expect(create).not.toHaveBeenCalled();
});

test.each<[string, (reason: unknown) => unknown, string]>([
  ["succeeds keeps its product", () => "opened", "opened"],
  ["rejects with the reason is aborted", (reason) => Promise.reject(reason), "AbortError"],
  ["wraps the reason is aborted", (cause) => errAsync(new Error("x", { cause })), "AbortError"],
  ["fails otherwise is reported", () => errAsync(new Error("disk full")), "CreateError"],
  [
    "fails with the reason only in its data is reported",
    (reason) => errAsync(Object.assign(new Error("disk full"), { data: { reason } })),
    "CreateError",
  ],
  [
    "gives an AbortError whose cause has other faults is reported",
    () => errAsync(new AbortError({ cause: MultiError.from([new Error("disk full")]) })),
    "CreateError",
  ],
  [
    "has other faults too is reported",
    (cause) => errAsync(MultiError.from([new Error("disk full"), new AbortError({ cause })])),
    "CreateError",
  ],
])("a factory that is under way at the abort and %s", async (_, ending, expected) => {
  const controller = new AbortController();
  const entry = defineThings().register("a", {
    createAsync: (_, { signal }) => sleep(10).then(() => ending(signal?.reason)),
  });
  setTimeout(() => controller.abort(new Error("enough")), 5);
  const made = await finish(entry.createAsync(undefined, { signal: controller.signal }));
  expect(made.isOk() ? made.value : made.error.name).toBe(expected);
  expect(listenersOn(controller.signal)).toBe(0);
});

test("a signal that is none throws at once", () => {
  expect(() => defineThings().createAsync("a", {}, { signal: {} as never })).toThrow(TypeError);
});

test("a CreateError's stack tells its cause, for tools that read nothing else", () => {
  const entry = defineRegistry<number>("things").register("a", () => {
    throw new Error("No disk");
  });
  expect(errorOf(entry.create()).stack).toMatch(/Could not create[^]*No disk/);
});

test("the throw of throwOnErr counts as the factory's Err", async () => {
  const things = defineThings();
  const fail = throwOnErr(() => err("no stock"));
  things.register("sync", fail);
  things.register("async", { createAsync: async () => fail() });
  things.register("shared", { singleton: true, create: fail });
  for (const key of things.keys()) {
    expect(errorOf(await things.createAsync(key))).toMatchObject({ cause: "no stock" });
  }
});
