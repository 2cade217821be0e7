// Strategies of this release and of an older one, as members of each other, in one process.
import { beforeAll, expect, test } from "vitest";
import { mustRun, writeFiles } from "../workspace/commands.js";
import { describeOlderReleases } from "./older-releases.js";

/** Each check runs twice: with this release as `outer` and the older as `inner`, and the reverse. */
const PROGRAM = `
import { setTimeout as sleep } from "node:timers/promises";
import * as current from "@muster/strategy";
import { err, ok } from "neverthrow";
import * as older from "./older/strategy.mjs";

const hang = (copy) => copy.asyncStrategy("hang", () => new Promise(() => {}));
const down = (copy, name = "down") => copy.asyncStrategy(name, async () => err(name));
const keptBy = (error) => error.errors?.[0].failures.map((f) => [f.source, f.error].join(" ").trim());

const everyRelease = {
  combines(outer, inner) {
    const skipped = inner.strategy("skipped", () => ok(1), { when: inner.condition("no", () => false) });
    const tree = outer.fallback([skipped, inner.choose([outer.strategy("last", () => ok(2))])]);
    return [tree.run(1).value, tree.explain(1).members[0].reason];
  },
  async spreadsContext(outer, inner) {
    const peek = inner.asyncStrategy("peek", (_, context) => ok({ ...context }.signal === context.signal));
    return (await outer.timeout(peek, 1e6).run(1)).value;
  },
  async deadline(outer, inner) {
    const breaker = inner.circuitBreaker(hang(inner), { failures: 1 });
    const { error } = await outer.timeout(breaker, 1).run(1);
    return [error.name, breaker.state];
  },
  async nestedRun(outer, inner) {
    const nested = inner.timeout(hang(inner), 1e9);
    const passing = outer.asyncStrategy("outer", (n, context) => nested.run(n, context));
    const log = [];
    await outer.timeout(passing, 1).run(1, { onEvent: (e) => log.push(e.type + " " + e.strategy) });
    return log;
  },
};

const sinceSecondRelease = {
  async failuresSoFar(outer, inner) {
    const retried = inner.retry(down(outer), { delayMs: 1e9 });
    return keptBy((await outer.timeout(retried, 1).run(1)).error);
  },
  async attemptAndInterceptor(outer, inner) {
    const log = [];
    const nested = inner.timeout(down(inner), 1e6);
    const spreading = outer.asyncStrategy("outer", (n, context) => nested.run(n, { ...context }));
    const around = ({ strategy, attempt }) => ({ type }) => log.push([strategy, attempt, type].join());
    await outer.intercept(outer.retry(spreading, { attempts: 1 }), around).run(1);
    return log;
  },
  async slotOutlastsTimeout(outer, inner) {
    const limited = outer.limit(inner.timeout(hang(inner), 1), { concurrency: 1, queue: 0 });
    return [(await limited.run(1)).error.name, (await limited.run(1)).error.name];
  },
  async refusesWaiters(outer, inner) {
    const breaker = outer.circuitBreaker(inner.limit(down(inner), { concurrency: 1 }));
    const runs = [breaker.run(1), breaker.run(2)];
    breaker.isolate();
    return (await runs[1]).error.name;
  },
};

const results = {};
const checks = { ...everyRelease, ...(older.limit && sinceSecondRelease) };
for (const [name, check] of Object.entries(checks)) {
  results[name] = [await check(current, older), await check(older, current)];
}

const events = [];
await current.fallback([down(older), down(older)]).run(1, { onEvent: (e) => events.push(e.id) });
results.eventIds = events.map((id) => id - events[0]);

const late = older.asyncStrategy("late", () => sleep(1, err("no refund")));
results.lateFailure = [];
for (const member of [late, older.all([late, late], { concurrency: 1 })]) {
  const controller = new AbortController();
  const run = current.retry(member).run(1, { signal: controller.signal });
  controller.abort();
  results.lateFailure.push(keptBy((await run).error) ?? []);
}
console.log(JSON.stringify(results));
`;

describeOlderReleases(["strategy"], (project, release) => {
  let results: Record<string, unknown>;
  beforeAll(() => {
    writeFiles(project(), { "mixed.mjs": PROGRAM });
    results = JSON.parse(mustRun(project(), process.execPath, "mixed.mjs")) as typeof results;
  });

  const bothWays: [string, unknown][] = [
    ["combines", [2, "no"]],
    ["spreadsContext", true],
    ["deadline", ["TimeoutError", "open"]],
    ["nestedRun", ["start outer", "start hang", "abort hang", "failure outer"]],
  ];
  if (release !== "d58afe9") {
    bothWays.push(
      ["failuresSoFar", ["attempt 1 down"]],
      ["attemptAndInterceptor", ["down,1,failure", "outer,1,failure"]],
      ["slotOutlastsTimeout", ["TimeoutError", "OverloadedError"]],
      ["refusesWaiters", "CircuitOpenError"],
    );
  }

  test.each(bothWays)("%s, whichever copy is outside", (name, expected) => {
    expect(results[name]).toEqual([expected, expected]);
  });

  test("pairs the events of an older function by id", () => {
    expect(results.eventIds).toEqual([0, 0, 1, 1]);
  });

  test("keeps an older function's late failure, but not an older all's list of empty errors", () => {
    expect(results.lateFailure).toEqual([["attempt 1 no refund"], []]);
  });
});
