import { inspect } from "node:util";
import { err, ok } from "neverthrow";
import { expect, it } from "vitest";
import { asyncStrategy, fallback, limit, retry, strategy, timeout, wrapAsync } from "../index.js";
import type { RunContext } from "../index.js";

const ways: [string, (context: RunContext) => Partial<RunContext>][] = [
  ["spread", (context) => ({ ...context })],
  ["assigned", (context) => Object.assign({}, context)],
  ["frozen and spread", (context) => ({ ...Object.freeze(context) })],
  ["listed", (context) => Object.fromEntries(Object.entries(context))],
];

it.each(ways)("keeps its signal when %s, in any function of an async run", async (_how, copy) => {
  const fn = (_n: number, context: RunContext) => ok(copy(context).signal === context.signal);
  const leaf = asyncStrategy("a", fn);
  const subjects = [
    leaf,
    retry(strategy("a", fn)),
    limit(timeout(leaf, Infinity), { concurrency: 1 }),
    wrapAsync(leaf, (n, _next, context) => fn(n, context)),
  ];
  for (const subject of subjects) expect(await subject.run(1)).toEqual(ok(true));
});

it("shows a logger its two members and nothing else", async () => {
  const show = asyncStrategy("a", (_n: number, context) =>
    ok([inspect(context), JSON.stringify(context), Object.keys(context)]),
  );
  const text = "{ onEvent: undefined, signal: AbortSignal { aborted: false } }";
  for (const subject of [show, retry(timeout(show, Infinity))]) {
    expect(await subject.run(1)).toEqual(ok([text, '{"signal":{}}', ["onEvent", "signal"]]));
  }
  expect(strategy("a", (_n: number, context) => ok(JSON.stringify(context))).run(1)).toEqual(
    ok("{}"),
  );
});

it("is one object for a wrapper, its members and the runs that it is passed to", async () => {
  const seen = new Set<RunContext>();
  const leaf = asyncStrategy("a", (_n: number, context) => err(seen.add(context)));
  const passing = asyncStrategy("b", (n: number, context) => leaf.run(n, context));
  const whole = wrapAsync(fallback([leaf, passing]), (n, next, context) => {
    seen.add(context);
    return next(n);
  });
  expect([(await whole.run(1)).isErr(), seen.size]).toEqual([true, 1]);
});

it("keeps a run under its retry when it is spread into another's options", async () => {
  const attempts: unknown[] = [];
  const leaf = asyncStrategy("a", (_n: number) => ok(1));
  const passing = asyncStrategy("b", (n: number, context) =>
    leaf.run(n, { ...context, onEvent: ({ attempt }) => attempts.push(attempt) }),
  );
  expect(await retry(passing).run(1)).toEqual(ok(1));
  expect(attempts).toEqual([1, 1]);
});
