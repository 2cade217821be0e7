import { getEventListeners } from "node:events";
import fc from "fast-check";
import { err, ok, ResultAsync } from "neverthrow";
import type { Result } from "neverthrow";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { at } from "../../test/fixtures.js";
import { collectAsync, partitionAsync, UnexpectedError } from "../index.js";
import type { Failure, MultiError, Path } from "../index.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const slowly = (item: number) => sleep(10).then(() => ok(item));
const names = (error?: MultiError<Error>) => error?.failures.map((f) => [f.error.name, ...f.path]);

async function settled<T>(pending: PromiseLike<T>) {
  await vi.runAllTimersAsync();
  return pending;
}

function abortAfter(ms: number) {
  const controller = new AbortController();
  setTimeout(() => controller.abort("enough"), ms);
  return controller.signal;
}

test("pulls only when a slot is free", async () => {
  let pulled = 0;
  function* source() {
    while (pulled < 5) yield pulled++;
  }
  const pending = collectAsync(source(), slowly, { concurrency: 2 });
  await vi.advanceTimersByTimeAsync(9);
  expect(pulled).toBe(2);
  await vi.advanceTimersByTimeAsync(1);
  expect(pulled).toBe(4);
  expect(await settled(pending)).toEqual(ok([0, 1, 2, 3, 4]));
});

test("a promise that rejects before its turn is reported, not left unhandled", async () => {
  const rejecting = [Promise.reject("a"), new ResultAsync<never, never>(Promise.reject("b"))];
  const { error } = await settled(partitionAsync([slowly(0), ...rejecting], { concurrency: 1 }));
  expect(names(error)).toEqual([
    ["UnexpectedError", 1],
    ["UnexpectedError", 2],
  ]);
});

test("an async source that rejects ends the input, and work under way is kept", async () => {
  async function* source() {
    yield 1;
    throw "broken";
  }
  const { values, error } = await settled(partitionAsync(source(), slowly));
  expect([values, names(error)]).toEqual([[1], [["UnexpectedError", 1]]]);
});

test("a signal that has fired starts nothing", async () => {
  const fn = vi.fn(slowly);
  const { error } = await partitionAsync([1], fn, { signal: AbortSignal.abort("why") });
  expect(error!.failures).toEqual([
    at(expect.objectContaining({ name: "AbortError", cause: "why" })),
  ]);
  expect(fn).not.toHaveBeenCalled();
});

test("an abort awaits work under way, closes the source, and leaves no listener", async () => {
  let isClosed = false;
  async function* source() {
    try {
      for (let n = 0; ; n++) yield n;
    } finally {
      isClosed = true;
    }
  }
  const signal = abortAfter(15);
  const { values, error } = await settled(
    partitionAsync(source(), slowly, { concurrency: 2, signal }),
  );
  expect([values, names(error), isClosed]).toEqual([[0, 1, 2, 3], [["AbortError"]], true]);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("an abort does not wait for an idle source", async () => {
  const never = vi.fn(() => new Promise<never>(() => undefined));
  const idle: AsyncIterable<number> = {
    [Symbol.asyncIterator]: () => ({ next: () => never(), return: never }),
  };
  const { error } = await settled(partitionAsync(idle, slowly, { signal: abortAfter(5) }));
  expect(names(error)).toEqual([["AbortError"]]);
  expect(never).toHaveBeenCalledTimes(2);
});

test("a source that fails to close is reported before the abort", async () => {
  const endless = { next: () => ({ value: 1 }), return: () => Promise.reject("stuck") };
  const source = { [Symbol.asyncIterator]: () => endless as unknown as AsyncIterator<number> };
  const options = { concurrency: 1, signal: abortAfter(5) };
  const { error } = await settled(partitionAsync(source, slowly, options));
  expect(names(error)).toEqual([["UnexpectedError", 1], ["AbortError"]]);
});

test("an abort from inside the source stops it without an error of its own", async () => {
  const controller = new AbortController();
  function* source() {
    yield 1;
    controller.abort();
    yield 2;
  }
  const { values, error } = await settled(partitionAsync(source(), slowly, controller));
  expect([values, names(error)]).toEqual([[1], [["AbortError"]]]);
});

test("an abort after everything has started is no error", async () => {
  const pending = collectAsync({ a: 1, b: 2 }, slowly, { concurrency: 2, signal: abortAfter(5) });
  expect(await settled(pending)).toEqual(ok({ a: 1, b: 2 }));
});

test.each([
  [{ concurrency: 0 }, RangeError],
  [{ concurrency: 1.5 }, RangeError],
  [{ concurrency: "2" }, TypeError],
  [{ signal: {} }, TypeError],
  [8, TypeError],
])("refuses the options %j at once", (options, kind) => {
  expect(() => collectAsync([], slowly, options as never)).toThrow(kind);
});

type Tree =
  | { ending: "ok" | "err" | "reject"; ms: number }
  | { children: Tree[]; isRecord: boolean; concurrency: number };

const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.record({ ending: fc.constantFrom("ok", "err", "reject"), ms: fc.nat(50) }),
    fc.record({
      children: fc.array(tie("tree"), { maxLength: 4 }),
      isRecord: fc.boolean(),
      concurrency: fc.constantFrom(1, 2, Infinity),
    }),
  ),
}));

async function runTree(node: Tree): Promise<Result<unknown, unknown>> {
  if ("ending" in node) {
    await sleep(node.ms);
    if (node.ending === "reject") throw node;
    return node.ending === "ok" ? ok(node) : err(node);
  }
  const record = Object.fromEntries(node.children.map((child, index) => [`k${index}`, child]));
  return node.isRecord
    ? collectAsync(record, runTree, node)
    : collectAsync(node.children, runTree, node);
}

function expectedFailures(node: Tree, path: Path): Failure[] {
  if ("ending" in node) return node.ending === "ok" ? [] : [{ path, error: node }];
  return node.children.flatMap((child, index) =>
    expectedFailures(child, [...path, node.isRecord ? `k${index}` : index]),
  );
}

test("each failure appears once, in input order, at its path, whatever the nesting and timing", () =>
  fc.assert(
    fc.asyncProperty(fc.array(tree), async (children) => {
      const { error } = await settled(partitionAsync(children, runTree));
      const found = (error?.failures ?? []).map(({ path, error: leaf }) => ({
        path,
        error: UnexpectedError.is(leaf) ? leaf.cause : leaf,
      }));
      expect(found).toEqual(expectedFailures({ children, isRecord: false, concurrency: 1 }, []));
    }),
  ));

test("a promise that rejects while it waits to be handed to fn is not left unhandled", async () => {
  const items = [sleep(10), Promise.reject("early")];
  const pending = partitionAsync(items, async (item) => ok(await item), { concurrency: 1 });
  expect(names((await settled(pending)).error)).toEqual([["UnexpectedError", 1]]);
});

test("after an abort it waits for the source to close, and reports a failure to", async () => {
  async function* source() {
    try {
      for (;;) yield 1;
    } finally {
      await sleep(1000).then(() => Promise.reject("Could not close"));
    }
  }
  const options = { concurrency: 1, signal: abortAfter(15) };
  const { error } = await settled(partitionAsync(source(), slowly, options));
  expect(error?.errors).toMatchObject([{ cause: "Could not close" }, { name: "AbortError" }]);
});

test("a source that cannot be opened is one failure", async () => {
  const source = { [Symbol.iterator]: (): Iterator<number> => JSON.parse("{") as never };
  expect(names((await partitionAsync(source, slowly)).error)).toEqual([["UnexpectedError", 0]]);
});
