import { findError } from "@muster/result";
import { getEventListeners } from "node:events";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { intercept, type NamedValue } from "../src/index.js";
import { listen, useFakeTime } from "./actors.js";
import { build, delays, shapes } from "./simulation.js";

useFakeTime();

const caller = fc.record({ gap: delays, abortMs: fc.option(fc.nat(40), { freq: 2 }) });
const callers = fc.array(caller, { minLength: 4, maxLength: 12 });

/** The functions' own values in what a run gave. */
const valuesIn = (value: unknown): unknown[] =>
  Array.isArray(value)
    ? value.flatMap((each: NamedValue<unknown>) => valuesIn(each.value))
    : [value];

const sorted = (values: Iterable<unknown>) => [...values].sort();

it("keeps every bound, loses no slot or success, ends each start once, and leaves nothing", async () => {
  const seen = { discarded: 0, refused: 0, aborted: 0 };
  const property = fc.asyncProperty(shapes, callers, async (shape, callers) => {
    const { tree, made, discarded, taken, breaches, limits, timers, sleep } = build(shape);
    const { events, onEvent } = listen();
    const endsHeard: number[] = [];
    const subject = intercept(tree, () => {
      const index = endsHeard.push(0) - 1;
      return () => endsHeard[index]!++;
    });
    const received = new Set<unknown>();
    let settled = 0;

    for (const [n, { gap, abortMs }] of callers.entries()) {
      if (gap) await vi.advanceTimersByTimeAsync(gap);
      const controller = new AbortController();
      const { signal } = controller;
      if (abortMs !== null) void sleep(abortMs).then(() => controller.abort());
      void subject.run(n, { signal, onEvent }).then((result) => {
        if (++settled === callers.length && vi.getTimerCount() > timers.own) breaches.push("timer");
        if (result.isOk()) for (const value of valuesIn(result.value)) received.add(value);
        if (getEventListeners(signal, "abort").length) breaches.push("listener");
      });
    }
    await vi.runAllTimersAsync();

    expect(settled).toBe(callers.length);
    for (const value of taken.flatMap(valuesIn)) received.add(value);
    expect(sorted([...received, ...discarded])).toEqual(sorted(made));
    const started = events.filter(({ type }) => type === "start").map(({ id }) => id);
    const ended = events.filter(({ ms }) => ms !== undefined).map(({ id }) => id);
    expect([sorted(ended), new Set(started).size]).toEqual([sorted(started), started.length]);
    expect(endsHeard.filter((times) => times !== 1)).toEqual([]);
    seen.discarded += discarded.length;
    seen.aborted += events.filter(({ type }) => type === "abort").length;
    seen.refused += events.filter(
      ({ error }) => (error as Error | undefined)?.name === "OverloadedError",
    ).length;

    for (const { limited, size, tickets } of [...limits]) {
      const before = tickets.length;
      const runs = Array.from({ length: size + 1 }, (_, n) => limited.run(n));
      expect(tickets.length - before).toBe(size);
      await Promise.all([vi.runAllTimersAsync(), ...runs]);
    }
    expect(breaches).toEqual([]);
  });
  await fc.assert(property, { numRuns: 200 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});

it("brings every failure of a function to a result, a listener or onLateFailure", async () => {
  const seen = { late: 0, keptLate: 0 };
  const property = fc.asyncProperty(shapes, callers, async (shape, callers) => {
    const { tree, failures, lateFailures, sleep } = build(shape);
    const { events, onEvent } = listen();
    const errors: unknown[] = [];
    for (const [n, { gap, abortMs }] of callers.entries()) {
      if (gap) await vi.advanceTimersByTimeAsync(gap);
      const controller = new AbortController();
      if (abortMs !== null) void sleep(abortMs).then(() => controller.abort());
      void tree.run(n, { signal: controller.signal, onEvent }).mapErr((e) => errors.push(e));
    }
    await vi.runAllTimersAsync();

    const isIn = (list: unknown[], failure: unknown) =>
      list.some((error) => findError(error, (each) => each === failure));
    const reported = [...errors, ...events.map(({ error }) => error)];
    const late = [...failures].filter(([, { isLate }]) => isLate).map(([failure]) => failure);
    const inTime = [...failures.keys()].filter((failure) => !late.includes(failure));
    expect(inTime.filter((failure) => !isIn(reported, failure))).toEqual([]);
    expect(lateFailures.map((failure) => late.indexOf(failure))).toEqual([...late.keys()]);
    for (const error of errors) {
      const kept = (error as { errors?: AggregateError[] }).errors?.[0]?.errors ?? [];
      expect([new Set(kept).size, kept.includes(undefined)]).toEqual([kept.length, false]);
    }
    seen.late += late.length;
    seen.keptLate += late.filter((failure) => isIn(errors, failure)).length;
  });
  await fc.assert(property, { numRuns: 200 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});
