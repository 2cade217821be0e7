import { ok } from "neverthrow";
import { afterEach, expect, it, vi } from "vitest";
import { errorOf, finish, good, listen, slow, useFakeTime } from "../../test/actors.js";
import { asyncStrategy, fallback, race, retry, strategy, timeout } from "../index.js";
import type { RunContext, RunOptions } from "../index.js";

useFakeTime();
afterEach(() => void vi.unstubAllGlobals());

it("always has a signal: the caller's, or one for this run alone", () => {
  const peek = strategy("peek", (_input: number, context) => ok([context.signal, context.signal]));
  const [first, again] = peek.run(1)._unsafeUnwrap();
  expect(first).toBeInstanceOf(AbortSignal);
  expect(again).toBe(first);
  expect(peek.run(1)._unsafeUnwrap()[0]).not.toBe(first);
  const { signal } = new AbortController();
  expect(peek.run(1, { signal })._unsafeUnwrap()[0]).toBe(signal);
});

it("makes no AbortController unless the signal is read", async () => {
  const made = vi.fn(AbortController);
  vi.stubGlobal("AbortController", made);
  const tree = race([retry(timeout(slow("a", 10, "ok"), 50)), retry(slow("b", 20, "err"))]);
  expect((await finish(tree.run(1))).result).toEqual(ok("a"));
  expect(made).not.toHaveBeenCalled();
});

it("gives a signal that has fired when it is first read after the deadline", async () => {
  const a = slow("a", 20, "ok");
  const { result } = await finish(timeout(a, 10).run(1));
  expect(a.calls[0]!.context.signal.reason).toBe(errorOf(result));
});

it.each<[string, (context: RunContext) => RunOptions]>([
  ["as it is", (context) => context],
  ["spread", (context) => ({ ...context })],
  ["taken apart", ({ signal, onEvent }) => ({ signal, onEvent })],
])("joins a nested run to the outer one when passed %s", async (_how, pass) => {
  const inner = slow("inner", 20, "err");
  const outer = asyncStrategy("outer", (n: number, context) => retry(inner).run(n, pass(context)));
  const { log, onEvent } = listen();
  await finish(timeout(outer, 10).run(1, { onEvent }));
  expect(log).toEqual(["start outer", "start inner", "abort inner", "failure outer"]);
  expect(inner.calls).toHaveLength(1);
  expect(inner.calls[0]!.context.signal.aborted).toBe(true);
});

it("runs a sync strategy whatever the signal says", () => {
  const signal = AbortSignal.abort();
  const tree = fallback([strategy("a", () => 0 as never), good("b")]);
  expect(tree.run(1, { signal })).toEqual(ok("b"));
});
