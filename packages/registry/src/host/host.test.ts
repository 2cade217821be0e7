import { formatError, MultiError, type Failure } from "@muster/result";
import fc from "fast-check";
import { err } from "neverthrow";
import { expect, test, vi } from "vitest";
import { finish, hang, listenersOn, sleep, useFakeTime } from "../../test/time.js";
import { defineHost, pluginRef, StartError, StopError, type HostEvent } from "../index.js";

useFakeTime();

const ending = fc.constantFrom("ok", "ok", "ok", "ok", "ok", "throw", "err", "hang");
type Ending = typeof ending extends fc.Arbitrary<infer T> ? T : never;

/** Each plugin needs only earlier ones; their names do not follow that order. */
const graphs = fc
  .array(
    fc.record({
      needs: fc.array(fc.record({ pick: fc.nat(), optional: fc.boolean() }), { maxLength: 3 }),
      optional: fc.boolean(),
      obeysSignal: fc.boolean(),
      start: ending,
      stops: fc.array(ending, { maxLength: 2 }),
    }),
    { minLength: 1, maxLength: 8 },
  )
  .map((plugins) => {
    const nameOf = (index: number) => `p${(index * 5 + 3) % 8}`;
    return plugins.map((plugin, index) => ({
      ...plugin,
      name: nameOf(index),
      needs: index
        ? plugin.needs.map(({ pick, optional }) => ({ name: nameOf(pick % index), optional }))
        : [],
    }));
  });
type Graph = typeof graphs extends fc.Arbitrary<infer T> ? T : never;

/** Used in turn by each start and stop; 0 is sync. All are within the deadline. */
const timings = fc.array(fc.nat(40), { minLength: 1, maxLength: 12 });

/** Starts the graph, stops it if it started, and checks what must hold in every run. */
async function run(graph: Graph, delays: number[], abortAt?: number) {
  const host = defineHost("random");
  const log: string[] = [];
  const events: HostEvent[] = [];
  const callbacks: { name: string; ending: Ending; calls: number }[] = [];
  let turn = 0;

  function perform(ending: Ending, first?: () => void): unknown {
    const end = () => {
      first?.();
      if (ending === "throw") throw new Error("threw");
      return ending === "hang" ? hang() : ending === "err" ? err("refused") : "value";
    };
    const delay = delays[turn++ % delays.length];
    return delay ? sleep(delay).then(end) : end();
  }

  for (const { name, needs, optional, obeysSignal, start, stops } of graph) {
    host.register(name, {
      optional,
      needs: Object.fromEntries(needs.map((need) => pluginRef(need.name, need)).entries()),
      start({ onStop, signal }) {
        for (const ending of stops) {
          const callback = { name, ending, calls: 0 };
          callbacks.push(callback);
          onStop(() => (callback.calls++, log.push(`releasing ${name}`), perform(ending)));
        }
        return perform(start, () => obeysSignal && signal.throwIfAborted());
      },
    });
  }

  const controller = new AbortController();
  const abort = abortAt === undefined ? undefined : setTimeout(() => controller.abort(), abortAt);
  const onEvent = (event: HostEvent) => (
    events.push(event),
    log.push(`${event.type} ${event.plugin}`)
  );
  const started = await finish(host.start({ timeoutMs: 100, signal: controller.signal, onEvent }));
  clearTimeout(abort);
  expect([vi.getTimerCount(), listenersOn(controller.signal)]).toEqual([0, 0]);

  let failures: readonly Failure<Error>[];
  if (started.isErr()) failures = started.error.failures;
  else {
    const stopped = await finish(started.value.stop());
    failures = [...started.value.warnings, ...(stopped.isErr() ? stopped.error.failures : [])];
  }
  expect(vi.getTimerCount()).toBe(0);

  const at = (type: string, name: string) => log.indexOf(`${type} ${name}`);
  for (const { name, needs } of graph) {
    expect(at("stopped", name) >= 0).toBe(at("started", name) >= 0);
    if (at("starting", name) < 0) continue;
    for (const need of needs) {
      const endings = need.optional ? ["started", "failed", "skipped"] : ["started"];
      const before = log.slice(0, at("starting", name));
      expect(endings.some((type) => before.includes(`${type} ${need.name}`))).toBe(true);
      if (at("started", need.name) < 0) continue;
      const needBeganToStop = log.findIndex((line) =>
        new RegExp(`^(releasing|stopped) ${need.name}`).test(line),
      );
      expect(needBeganToStop).toBeGreaterThan(
        Math.max(at("stopped", name), log.lastIndexOf(`releasing ${name}`)),
      );
    }
  }
  expect(callbacks.filter(({ calls }) => calls !== 1)).toEqual([]);

  const errors = failures.map(({ error }) => error);
  expect(
    errors
      .filter(StopError.is)
      .map(({ data }) => data.plugin)
      .sort(),
  ).toEqual(
    callbacks
      .filter(({ ending }) => ending !== "ok")
      .map(({ name }) => name)
      .sort(),
  );
  const rootCauses = errors.filter(StartError.is);
  expect(new Set(rootCauses)).toEqual(
    new Set(events.map(({ error }) => error).filter(StartError.is)),
  );
  const report = failures.length ? formatError(new MultiError(failures)) : "";
  return {
    isOk: started.isOk(),
    wasAborted: controller.signal.aborted,
    errors,
    rootCauses,
    report,
  };
}

/** What must fail and be skipped, worked out from the graph alone. */
function predict(graph: Graph) {
  const blockedBy = new Map<string, string[]>();
  const skipped = new Map<string, string[]>();
  for (const { name, needs, start } of graph) {
    const causes = new Set(
      needs.flatMap((need) => (need.optional ? [] : blockedBy.get(need.name)!)),
    );
    for (const cause of causes) skipped.get(cause)!.push(name);
    if (!causes.size && start !== "ok") skipped.set(name, []);
    blockedBy.set(name, skipped.has(name) ? [name] : [...causes]);
  }
  return {
    isOk: graph.every(({ name, optional }) => optional || !blockedBy.get(name)!.length),
    rootCauses: [...skipped.keys()]
      .sort()
      .map((plugin) => ({ plugin, skipped: skipped.get(plugin)!.sort() })),
  };
}

test("each root cause is reported once and no dependent is, whatever the timing", async () => {
  await fc.assert(
    fc.asyncProperty(graphs, timings, timings, async (graph, timing, otherTiming) => {
      const { isOk, rootCauses, report } = await run(graph, timing);
      expect({ isOk, rootCauses: rootCauses.map(({ data }) => data) }).toEqual(predict(graph));
      expect((await run(graph, otherTiming)).report).toBe(report);
    }),
  );
});

test("an abort at any moment rolls back, comes last, and is blamed on no plugin", async () => {
  await fc.assert(
    fc.asyncProperty(graphs, timings, fc.nat(120), async (graph, timing, abortAt) => {
      const { isOk, wasAborted, errors, rootCauses } = await run(graph, timing, abortAt);
      const aborts = errors.flatMap(({ name }, index) => (name === "AbortError" ? index : []));
      expect(aborts).toEqual(wasAborted ? [errors.length - 1] : []);
      expect(isOk).toBe(!wasAborted && predict(graph).isOk);
      expect(predict(graph).rootCauses).toEqual(
        expect.arrayContaining(rootCauses.map(({ data }) => data)),
      );
    }),
  );
});
