import { MultiError } from "@muster/result";
import fc from "fast-check";
import { err } from "neverthrow";
import { expect, test, vi } from "vitest";
import { finish, hang, listenersOn, sleep, useFakeTime } from "../../../test/time.js";
import { defineHost, extensionPoint, pluginRef, StartError, type HostEvent } from "../../index.js";

useFakeTime();

const DEADLINE = 100;
const rarely = fc.constantFrom(false, false, false, true);
const ending = fc.oneof(
  { weight: 12, arbitrary: fc.constant("ok") },
  { weight: 1, arbitrary: fc.constantFrom("throw", "err", "hang", "fail") },
);
/** 0 is sync. */
const action = fc.record({ ending, ms: fc.nat(30) });
type Action = typeof action extends fc.Arbitrary<infer T> ? T : never;

/**
 * Each plugin needs only earlier ones, and point `n` lies between plugins `n - 1` and `n`: so there
 * is no cycle. The names do not follow that order.
 */
const graphs = fc
  .array(
    fc.record({
      needs: fc.array(fc.record({ pick: fc.nat(), optional: fc.boolean() }), { maxLength: 2 }),
      points: fc.uniqueArray(fc.constantFrom(2, 4, 6)),
      order: fc.integer({ min: -1, max: 1 }),
      optional: fc.boolean(),
      last: rarely,
      start: action,
      stop: action,
      crashAfter: fc.oneof(
        { weight: 5, arbitrary: fc.constant(undefined) },
        { weight: 1, arbitrary: fc.nat(250) },
      ),
    }),
    { minLength: 1, maxLength: 8, size: "max" },
  )
  .map((plugins) => {
    const nameOf = (index: number) => `p${(index * 5 + 3) % 8}`;
    return plugins.map(({ needs, points, ...plugin }, index) => ({
      ...plugin,
      name: nameOf(index),
      needs: index
        ? needs.map(({ pick, optional }) => ({ name: nameOf(pick % index), optional }))
        : [],
      reads: points.filter((point) => point <= index).map(String),
      adds: points.filter((point) => point > index).map(String),
    }));
  });
type Graph = typeof graphs extends fc.Arbitrary<infer T> ? T : never;

/** For each plugin, those that must settle before it starts, worked out from the graph alone. */
function predecessors(graph: Graph) {
  const before = new Map<string, { name: string; optional: boolean }[]>();
  const late = new Set<string>();
  for (const { name, needs, reads, last } of graph) {
    const all = [...needs, ...graph.filter(({ adds }) => adds.some((at) => reads.includes(at)))];
    before.set(name, all);
    if (last || all.some((need) => late.has(need.name))) late.add(name);
  }
  const early = graph.filter(({ name }) => !late.has(name));
  for (const { name, last } of graph) if (last) before.get(name)!.push(...early);
  return before;
}

/** Starts the graph, lets it run, stops it, and waits for the last crash. */
async function run(graph: Graph) {
  const log: string[] = [];
  /** Every fault by its text, with whether it came before the end. */
  const faults = new Map<string, boolean>();
  const events: HostEvent[] = [];
  const lists = new Map<string, unknown>();
  const crashes: Promise<void>[] = [];
  let isOver = false;
  const fault = (text: string) => (faults.set(text, !isOver), text);

  function perform({ ending, ms }: Action, what: string, fail: (error: unknown) => void): unknown {
    function end(): unknown {
      if (ending === "throw") throw fault(what);
      if (ending === "err") return err(fault(what));
      if (ending === "hang") return (fault(`${what} timed out`), hang());
      if (ending === "fail") fail(fault(what));
      return "value";
    }
    return ms ? sleep(ms).then(end) : end();
  }

  const host = defineHost("random");
  const pointsOf = (names: string[]) =>
    Object.fromEntries(names.map((name) => [name, extensionPoint<string>(name)]));
  for (const {
    name,
    needs,
    reads,
    adds,
    order,
    optional,
    last,
    start,
    stop,
    crashAfter,
  } of graph) {
    const refs = Object.fromEntries(
      needs.map((need, at) => [`n${at}`, pluginRef(need.name, need)]),
    );
    host.register(name, {
      needs: { ...refs, ...pointsOf(reads) },
      extends: pointsOf(adds),
      optional,
      last,
      start({ needs, extend, onStop, fail }) {
        for (const point of reads) lists.set(`${name} ${point}`, needs[point]);
        for (const point of adds) extend[point]!(name, { order });
        onStop(() => (log.push(`releasing ${name}`), perform(stop, `${name} stop`, fail)));
        if (crashAfter !== undefined) {
          crashes.push(sleep(crashAfter).then(() => fail(fault(`${name} crash`))));
        }
        return perform(start, `${name} start`, fail);
      },
    });
  }

  const { signal } = new AbortController();
  const onEvent = (event: HostEvent) => (
    events.push(event),
    log.push(`${event.type} ${event.plugin}`)
  );
  const started = await finish(host.start({ timeoutMs: DEADLINE, signal, onEvent }));
  const reported: Error[] = started.isErr() ? [...started.error.errors] : [];
  if (started.isOk()) {
    const app = started.value;
    const stopping = setTimeout(() => void app.stop(), 100);
    const done = await finish(app.done);
    clearTimeout(stopping);
    reported.push(
      ...app.warnings.map(({ error }) => error),
      ...(done.isErr() ? done.error.errors : []),
    );
  }
  isOver = true;
  // A start that `fail` cut short may still be asleep.
  await finish(Promise.all([...crashes, sleep(30)]));
  expect([vi.getTimerCount(), listenersOn(signal)]).toEqual([0, 0]);
  return { isOk: started.isOk(), log, faults, events, lists, reported };
}

function textOf(error: Error): string {
  if (typeof error.cause === "string") return error.cause;
  const { plugin } = (error as Error & { data: { plugin: string } }).data;
  return `${plugin} ${StartError.is(error) ? "start" : "stop"} timed out`;
}

test("with points, last, failures and crashes, the order holds and each fault is told once", async () => {
  const seen = new Set<string>();
  const property = fc.asyncProperty(graphs, async (graph) => {
    const { isOk, log, faults, events, lists, reported } = await run(graph);
    const at = (type: string, name: string) => log.indexOf(`${type} ${name}`);
    const count = (type: string, name: string) =>
      log.filter((line) => line === `${type} ${name}`).length;
    const didStart = ({ name }: { name: string }) => at("started", name) >= 0;

    const before = predecessors(graph);
    for (const { name, reads, optional } of graph) {
      expect(count("starting", name) + count("skipped", name)).toBe(1);
      expect(count("releasing", name)).toBe(count("starting", name));
      expect(count("stopped", name)).toBe(count("started", name));
      if (isOk && !optional) expect(didStart({ name })).toBe(true);
      if (at("starting", name) < 0) {
        const blames = (error: Error) => StartError.is(error) && error.data.skipped.includes(name);
        expect(reported.some(blames)).toBe(true);
        continue;
      }
      const earlier = log.slice(0, at("starting", name));
      for (const need of before.get(name)!) {
        const endings = need.optional ? ["started", "failed", "skipped"] : ["started"];
        expect(endings.some((type) => earlier.includes(`${type} ${need.name}`))).toBe(true);
        if (!didStart(need)) continue;
        const ended = Math.max(at("stopped", name), at("releasing", name));
        expect(at("releasing", need.name)).toBeGreaterThan(ended);
      }
      for (const point of reads) {
        const expected = graph
          .filter((plugin) => plugin.adds.includes(point) && didStart(plugin))
          .sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1))
          .map(({ name }) => ({ plugin: name, value: name }));
        expect(lists.get(`${name} ${point}`)).toEqual(expected);
      }
    }

    // Nobody waits any more for a start that `fail` has ended, so it cannot time out.
    const firstFault = (name: string) =>
      events.find(({ type, plugin }) => type === "failed" && plugin === name)?.error?.cause;
    for (const { name } of graph) {
      if (typeof firstFault(name) === "string") faults.delete(`${name} start timed out`);
    }
    const inTime = [...faults.keys()].filter((text) => faults.get(text));
    expect(reported.map(textOf).sort()).toEqual(inTime.sort());
    const heard = events.flatMap(({ error }) =>
      MultiError.is(error) ? (error.errors as Error[]) : (error ?? []),
    );
    expect(heard.map(textOf).sort()).toEqual([...faults.keys()].sort());
    for (const { name } of reported) seen.add(`${name} ${isOk ? "running" : "starting"}`);
  });
  await fc.assert(property, { numRuns: 300 });
  expect([...seen].sort()).toEqual([
    ...["CrashError running", "StartError running", "StartError starting"],
    ...["StopError running", "StopError starting"],
  ]);
});
