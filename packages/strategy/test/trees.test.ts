import { getEventListeners } from "node:events";
import { MultiError } from "@muster/result";
import fc from "fast-check";
import { err, ok, ResultAsync, type Result } from "neverthrow";
import { expect, it, vi } from "vitest";
import { all, asyncStrategy, choose, circuitBreaker, dispatch, fallback } from "../src/index.js";
import { race, retry, strategy, swappable, timeout, wrap, wrapAsync } from "../src/index.js";
import type { AnyStrategy, Explanation, StrategyEvent } from "../src/index.js";
import { finish, listen, useFakeTime } from "./actors.js";

useFakeTime();

const SYNC_KINDS = [
  "choose",
  "fallback",
  "all",
  "dispatch",
  "swappable",
  "breaker",
  "wrap",
] as const;
/** These wait for whatever they start, so no failure of a function is cut off. */
const PATIENT_KINDS = [...SYNC_KINDS, "retry", "wrapAsync"] as const;
const KINDS = [...PATIENT_KINDS, "race", "timeout"] as const;

interface Shape {
  /** Without one it is a function. */
  kind?: (typeof KINDS)[number] | undefined;
  members: Shape[];
  when: "none" | "yes" | "no" | "throws";
  ending: "ok" | "err" | "throws";
  isAsync: boolean;
  /** A function's delay, a deadline, a stagger or a pause. */
  ms: number;
}

function shapes(kinds: readonly NonNullable<Shape["kind"]>[], isSync = false): fc.Arbitrary<Shape> {
  const traits = {
    when: fc.oneof(
      { weight: 30, arbitrary: fc.constantFrom("none", "none", "none", "yes", "no") },
      { weight: 1, arbitrary: fc.constant("throws") },
    ),
    ending: fc.constantFrom("ok", "err", "err", "throws"),
    isAsync: isSync ? fc.constant(false) : fc.boolean(),
    ms: fc.constantFrom(0, 5, 10, 25),
  };
  const leaf = fc.record({ ...traits, members: fc.constant<Shape[]>([]) });
  const level = (below: fc.Arbitrary<Shape>): fc.Arbitrary<Shape> => {
    const members = fc.array(below, { minLength: 1, maxLength: 3 });
    const branch = fc.record({ ...traits, kind: fc.constantFrom(...kinds), members });
    return fc.oneof({ weight: 1, arbitrary: leaf }, { weight: 4, arbitrary: branch });
  };
  return level(level(level(level(leaf))));
}

const input = { kind: "only" } as const;
type Subject = AnyStrategy<typeof input, unknown, unknown>;

/** Builds the tree under a `choose`, so that its own condition is asked too, and records its life. */
function build(root: Shape) {
  const asked: string[] = [];
  const ran: string[] = [];
  const failed: unknown[] = [];
  const ownTimers = new Set<unknown>();
  let count = 0;

  function make({ kind, members, when, ending, isAsync, ms }: Shape): Subject {
    const name = `${kind ?? "function"} ${count++}`;
    const ask = () => {
      asked.push(ran.length ? "too late" : name);
      if (when === "throws") throw new Error("condition");
      return when === "yes";
    };
    const options = { name, when: when === "none" ? undefined : ask };
    const end = () => {
      if (ending === "ok") return ok(name);
      const failure = { from: name };
      failed.push(failure);
      if (ending === "throws") throw failure;
      return err(failure);
    };
    const sleep = () =>
      new Promise((resolve) => {
        const timer: unknown = setTimeout(() => resolve(ownTimers.delete(timer)), ms);
        ownTimers.add(timer);
      });
    // The types cannot follow a random tree: they take it for sync, and run time decides.
    const list = members.map(make) as ReturnType<typeof strategy<typeof input, Result<1, 2>>>[];
    const first = list[0]!;
    switch (kind) {
      case undefined:
        return isAsync
          ? asyncStrategy(name, () => (ran.push(name), ms ? sleep().then(end) : end()), options)
          : strategy(name, () => (ran.push(name), end()), options);
      case "choose":
        return choose(list, options);
      case "fallback":
        return fallback(list, options);
      case "all":
        return all(list, { ...options, concurrency: ms ? 2 : 1 });
      case "race":
        return race(list, { ...options, staggerMs: ms });
      case "dispatch":
        return dispatch("kind", { only: first }, options);
      case "swappable":
        return swappable(first, options);
      case "breaker":
        return circuitBreaker(first);
      case "retry":
        return retry(first, { attempts: 2, delayMs: ms, jitter: false });
      case "timeout":
        return timeout(first, ms);
      case "wrap":
      case "wrapAsync":
        return kind === "wrap" && !(first as Subject).isAsync
          ? wrap(first, (given, next) => next(given))
          : wrapAsync(first, (given, next) => next(given));
    }
  }

  return { tree: choose([make(root) as never]) as Subject, asked, ran, failed, ownTimers };
}

const settle = (run: Result<unknown, unknown> | ResultAsync<unknown, unknown>) =>
  finish(run instanceof ResultAsync ? run : Promise.resolve(run));

/** The functions that an explanation says may run: under a `choose`, only the first that applies. */
function eligible({ name, applies, members }: Explanation): string[] {
  if (!applies) return [];
  if (!members) return [name];
  const applying = members.filter((member) => member.applies);
  return (name.startsWith("choose") ? applying.slice(0, 1) : applying).flatMap(eligible);
}

/** The functions' own failures in an error, however deep, with repeats. */
function failuresIn(error: unknown): unknown[] {
  if (MultiError.is(error)) return error.errors.flatMap(failuresIn);
  if (error instanceof Error) return error.cause ? failuresIn(error.cause) : [];
  return [error];
}

const failuresHeard = (events: StrategyEvent[]) =>
  events.filter(({ type }) => type === "failure").flatMap(({ error }) => failuresIn(error));

const RUNS = { numRuns: 250 };

it("settles with a Result, ends each start once, and leaves nothing, however aborted", async () => {
  const property = fc.asyncProperty(shapes(KINDS), fc.nat(60), async (shape, abortMs) => {
    const { tree, ran, ownTimers } = build(shape);
    const controller = new AbortController();
    const { signal } = controller;
    const { events, onEvent } = listen();
    let ranAtAbort = Infinity;
    const timer = setTimeout(() => {
      ranAtAbort = ran.length;
      controller.abort();
    }, abortMs);

    const watched = Promise.resolve(tree.run(input, { signal, onEvent })).then((result) => {
      clearTimeout(timer);
      const left = vi.getTimerCount() - ownTimers.size + getEventListeners(signal, "abort").length;
      return { result, left, heard: events.length, started: ran.length };
    });
    await vi.runAllTimersAsync();
    const { result, left, heard, started } = await watched;

    expect([left, events.length, ran.length]).toEqual([0, heard, started]);
    expect(ran.length).toBeLessThanOrEqual(ranAtAbort);
    if (result.isErr()) {
      expect((result.error as Error).name === "AbortError").toBe(signal.aborted);
    }
    const names = (list: StrategyEvent[]) => list.map((event) => event.strategy).sort();
    expect(names(events.filter(({ type }) => type === "start"))).toEqual([...ran].sort());
    expect(names(events.filter(({ ms }) => ms !== undefined))).toEqual([...ran].sort());
    expect(new Set(failuresHeard(events)).size).toBe(failuresHeard(events).length);
  });
  await fc.assert(property, RUNS);
});

it("gives a plain Result from an all-sync tree, and the same one when made async", async () => {
  const property = fc.asyncProperty(shapes(SYNC_KINDS, true), async (shape) => {
    const sync = build(shape);
    const result = sync.tree.run(input);
    expect([sync.tree.isAsync, "then" in result, "isOk" in result]).toEqual([false, false, true]);

    const makeAsync = (s: Shape): Shape => ({
      ...s,
      isAsync: true,
      members: s.members.map(makeAsync),
    });
    const later = build(makeAsync(shape));
    const summary = (r: Result<unknown, unknown>) => r.mapErr(failuresIn);
    const { result: awaited } = await settle(later.tree.run(input));
    expect(summary(awaited)).toEqual(summary(result as Result<unknown, unknown>));
    expect(later.ran.sort()).toEqual(sync.ran.sort());
  });
  await fc.assert(property, RUNS);
});

it("runs what explain says, having asked each condition once and first", async () => {
  const property = fc.asyncProperty(shapes(KINDS), async (shape) => {
    const explained = build(shape);
    const explanation = explained.tree.explain(input);
    expect(explained.ran).toEqual([]);

    const { tree, asked, ran } = build(shape);
    const { result } = await settle(tree.run(input));
    expect(asked).toEqual([...new Set(asked)].filter((name) => name !== "too late"));
    expect(ran[0]).toBe(eligible(explanation)[0]);
    expect(eligible(explanation)).toEqual(expect.arrayContaining(ran));
    if (explanation.applies) return;
    const name = explanation.error ? "UnexpectedError" : "NoStrategyError";
    expect(result._unsafeUnwrapErr()).toMatchObject({ name });
  });
  await fc.assert(property, RUNS);
});

it("tells of each failure once, and holds none twice in its error", async () => {
  const property = fc.asyncProperty(shapes(PATIENT_KINDS), async (shape) => {
    const { tree, failed } = build(shape);
    const { events, onEvent } = listen();
    const { result } = await settle(tree.run(input, { onEvent }));
    expect(failuresHeard(events)).toHaveLength(failed.length);
    expect(failed.every((failure) => failuresHeard(events).includes(failure))).toBe(true);
    if (result.isOk()) return;
    const held = failuresIn(result.error);
    expect(new Set(held).size).toBe(held.length);
  });
  await fc.assert(property, RUNS);
});

it("holds every failure in its error when nothing succeeds", async () => {
  const doom = (s: Shape): Shape => ({
    ...s,
    ending: s.ending === "ok" ? "err" : s.ending,
    members: s.members.map(doom),
  });
  const property = fc.asyncProperty(shapes([...PATIENT_KINDS, "race"]).map(doom), async (shape) => {
    const { tree, failed } = build(shape);
    const held = failuresIn((await settle(tree.run(input))).result._unsafeUnwrapErr());
    expect(held).toHaveLength(failed.length);
    expect(failed.every((failure) => held.includes(failure))).toBe(true);
  });
  await fc.assert(property, RUNS);
});
