// The throw of `throwOnErr` must count as its Err in every package, and between copies.
import { createRequire } from "node:module";
import { defineHost, defineRegistry } from "@muster/registry";
import * as source from "@muster/result";
import { asyncStrategy, protect, retry, strategy, wrap, wrapAsync } from "@muster/strategy";
import { err, type Result, type ResultAsync } from "neverthrow";
import { describe, expect, test, vi } from "vitest";

const { attempt, attemptAsync, collect, collectAsync, defineError, formatError, steps } = source;
const built = createRequire(import.meta.url)("@muster/result") as typeof source;

class SoldOut extends defineError("SoldOut", { message: "Sold out" }) {}
const soldOut = new SoldOut();

type Callback = () => Result<never, SoldOut>;
type Outcome = Result<unknown, unknown>;

const later = (callback: Callback) => () => Promise.resolve().then(callback);

function registryOf(definition: { create: Callback } | { createAsync: () => Promise<unknown> }) {
  const registry = defineRegistry<unknown>("things");
  registry.register("a", definition);
  return registry;
}

function start(plugin: { prepare?: Callback; start: () => unknown }) {
  const host = defineHost("shop");
  host.register("a", plugin);
  return host.start();
}

const inner = strategy("inner", () => err("unused"));

const PLACES: Record<
  string,
  (callback: Callback) => Outcome | Promise<Outcome> | ResultAsync<unknown, unknown>
> = {
  attempt: (callback) => attempt(callback),
  attemptAsync: (callback) => attemptAsync(later(callback)),
  collect: (callback) => collect([1], callback),
  collectAsync: (callback) => collectAsync([1], later(callback)),
  step: (callback) =>
    steps(async function* (step) {
      yield* step("a", later(callback));
    }),
  undo: (undo) =>
    steps(async function* (step) {
      yield* step("a", () => 1, { undo });
      return err("no");
    }),
  strategy: (callback) => strategy("a", callback).run(undefined),
  "an async strategy that throws": (callback) => asyncStrategy("a", callback).run(undefined),
  "an async strategy that rejects": (callback) =>
    asyncStrategy("a", later(callback)).run(undefined),
  "a protected strategy": (callback) =>
    protect(asyncStrategy("a", later(callback)), {
      timeout: 60_000,
      retry: { attempts: 2 },
      isFinal: SoldOut.is,
    }).run(undefined),
  wrap: (callback) => wrap(inner, callback).run(undefined),
  wrapAsync: (callback) => wrapAsync(inner, later(callback)).run(undefined),
  "a factory": (callback) => registryOf({ create: callback }).create("a"),
  "an async factory": (callback) => registryOf({ createAsync: later(callback) }).createAsync("a"),
  prepare: (prepare) => start({ prepare, start: () => undefined }),
  start: (callback) => start({ start: callback }),
  "an async start": (callback) => start({ start: later(callback) }),
};

test("the built package is a second copy", () => {
  expect(built.MultiError).not.toBe(source.MultiError);
});

describe.each([
  ["the same copy", source],
  ["another copy", built],
])("thrown by %s", (_, copy) => {
  const { throwOnErr } = copy;

  test.each(Object.entries(PLACES))("%s reports it as it does the Err", async (_, place) => {
    const fails: Callback = () => err(soldOut);
    const returned = (await place(fails))._unsafeUnwrapErr();
    const thrown = (await place(throwOnErr(fails)))._unsafeUnwrapErr();
    expect(source.findError(thrown, SoldOut.is)).toBe(soldOut);
    expect(formatError(thrown)).toBe(formatError(returned));
  });

  test("retry stops at its failed undo", async () => {
    const charge = vi.fn();
    const order = asyncStrategy("order", () =>
      copy.steps(async function* (step) {
        yield* step("charge", charge, { undo: throwOnErr(() => err("No refund")) });
        return err(soldOut);
      }),
    );
    expect((await retry(order, { attempts: 3 }).run(undefined)).isErr()).toBe(true);
    expect(charge).toHaveBeenCalledOnce();
  });
});
