// Random trees of decorators, whose functions and limits keep the books that load.test.ts audits.
import fc from "fast-check";
import { err, ok } from "neverthrow";
import { all, asyncStrategy, circuitBreaker, fallback, intercept, limit } from "../src/index.js";
import {
  perKey,
  race,
  rateLimit,
  retry,
  retryBudget,
  share,
  timeout,
  wrapAsync,
} from "../src/index.js";
import type { AsyncStrategy, RunContext, RunInterceptors } from "../src/index.js";

const KINDS = [
  ...(["limit", "limit", "rate", "limiter", "share", "perKey"] as const),
  ...(["breaker", "retry", "timeout", "timeout", "race", "fallback", "all"] as const),
  ...(["grace", "grace", "wrapper", "ownTimeout", "nested", "cost"] as const),
];

interface Shape {
  /** Without one it is a function. */
  kind?: (typeof KINDS)[number] | undefined;
  members: Shape[];
  size: number;
  ms: number;
  /** A function's calls, or a limiter's answers, take these in turn. */
  script: { ms: number; ending: string }[];
}

export const delays = fc.constantFrom(0, 1, 5, 10, 25);
const call = fc.record({
  ms: delays,
  ending: fc.constantFrom("ok", "ok", "err", "throws", "echo"),
});
const traits = {
  size: fc.integer({ min: 1, max: 3 }),
  ms: fc.constantFrom(1, 5, 10, 25, 60),
  script: fc.array(call, { minLength: 1, maxLength: 4 }),
};
const leaf: fc.Arbitrary<Shape> = fc.record({ ...traits, members: fc.constant<Shape[]>([]) });
const level = (below: fc.Arbitrary<Shape>): fc.Arbitrary<Shape> => {
  const members = fc.array(below, { minLength: 2, maxLength: 2 });
  const branch = fc.record({ ...traits, kind: fc.constantFrom(...KINDS), members });
  return fc.oneof({ weight: 1, arbitrary: leaf }, { weight: 9, arbitrary: branch });
};
export const shapes = level(level(level(level(leaf))));

type Subject = AsyncStrategy<number, unknown, unknown>;

/** One run inside a limit. It is `busy` while it, or a function that it called, has yet to end. */
interface Ticket {
  busy: number;
}

export function build(root: Shape) {
  const made: number[] = [];
  const discarded: number[] = [];
  const breaches: string[] = [];
  /** Each failure of a function, and whether the function's signal had fired by then. */
  const failures = new Map<unknown, { isLate: boolean }>();
  const lateFailures: unknown[] = [];
  /** The successes that a wrapper or a function received, and so must release by itself. */
  const taken: unknown[] = [];
  const limits: { limited: Subject; size: number; tickets: Ticket[] }[] = [];
  /** The tickets of the limits around the function that is being called. */
  const around: Ticket[] = [];

  /** How many timers are the simulation's own. */
  const timers = { own: 0 };

  const sleep = (ms: number) =>
    new Promise((resolve) => {
      if (!ms) resolve(0);
      else {
        timers.own++;
        setTimeout(() => resolve(timers.own--), ms);
      }
    });

  function makeFunction({ script }: Shape): Subject {
    let calls = 0;
    const fn = async (_input: number, { signal }: RunContext) => {
      const { ms, ending } = script[calls++ % script.length]!;
      const tickets = [...around];
      for (const ticket of tickets) ticket.busy++;
      await sleep(ms);
      for (const ticket of tickets) ticket.busy--;
      if (ending === "ok") return ok(made.push(made.length) - 1);
      if (ending === "echo" && signal.aborted) throw signal.reason;
      const failure = new RangeError("down");
      failures.set(failure, { isLate: signal.aborted });
      if (ending === "throws") throw failure;
      return err(failure);
    };
    return asyncStrategy("function", fn, {
      discard: (value) => discarded.push(value),
      onLateFailure: (error) => lateFailures.push(error.cause ?? error),
    });
  }

  const take = (value: unknown) => (taken.push(value), value);

  function makeOwnTimeout(inner: Subject, { size, ms }: Shape): Subject {
    return wrapAsync(inner, (n, next) => {
      const controller = new AbortController();
      const reason = size > 1 ? new DOMException("Too late", "TimeoutError") : "enough";
      void sleep(ms).then(() => controller.abort(reason));
      return next(n, { signal: controller.signal }).map(take);
    });
  }

  // An interceptor sees each run begin and, unlike a wrapper, does not count as receiving a success.
  function makeLimit(inner: Subject, { size, ms }: Shape): Subject {
    const tickets: Ticket[] = [];
    const perRun = (): RunInterceptors => {
      const ticket = { busy: 1 };
      tickets.push(ticket);
      if (tickets.filter(({ busy }) => busy).length > size) breaches.push("concurrency");
      return {
        run: () => () => ticket.busy--,
        call: (_call, proceed) => void (around.push(ticket), proceed(), around.pop()),
      };
    };
    const options = { concurrency: size, queue: 3, waitMs: ms > 10 ? ms : undefined };
    const limited = limit(intercept(inner, { perRun }), options);
    limits.push({ limited, size, tickets });
    return limited;
  }

  function makeRate(inner: Subject, { size, ms }: Shape): Subject {
    const starts: number[] = [];
    const perRun = (): undefined => {
      if (performance.now() - (starts.at(-size) ?? -Infinity) < ms) breaches.push("rate");
      starts.push(performance.now());
    };
    return rateLimit(intercept(inner, { perRun }), {
      calls: size,
      perMs: ms,
      queue: 3,
      waitMs: 40,
    });
  }

  function makeShared(inner: Subject, { size, script }: Shape): Subject {
    let [asked, granted] = [0, 0];
    const limiter = async () => {
      const { ms, ending } = script[asked++ % script.length]!;
      await sleep(ms);
      if (ending === "throws") throw new Error("boom");
      return ending === "ok" ? (granted++, 0) : 5;
    };
    const perRun = () => {
      if (granted-- < 1) breaches.push("quota");
      return undefined;
    };
    return rateLimit(intercept(inner, { perRun }), { limiter, queue: size, waitMs: 40 });
  }

  function make(shape: Shape): Subject {
    const { kind, members, size, ms } = shape;
    const first = () => make(members[0]!);
    switch (kind) {
      case undefined:
        return makeFunction(shape);
      case "limit":
        return makeLimit(first(), shape);
      case "rate":
        return makeRate(first(), shape);
      case "limiter":
        return makeShared(first(), shape);
      case "share":
        return share(first(), (n) => n % size);
      case "perKey":
        return perKey((n: number) => n % 3, first, { max: size });
      case "breaker":
        return circuitBreaker(first(), { failures: size, resetMs: ms, slowMs: 20 });
      case "retry":
        return retry(first(), {
          delayMs: ms,
          jitter: false,
          budget: retryBudget({ minPerSecond: size / 2 }),
        });
      case "timeout":
        return timeout(first(), ms);
      case "grace":
        return timeout(first(), ms, { graceMs: size * 6 });
      case "wrapper":
        return wrapAsync(first(), (n, next) => next(n).map(take));
      case "ownTimeout":
        return makeOwnTimeout(first(), shape);
      case "nested": {
        const inner = first();
        return asyncStrategy("outer", (n: number, context) => inner.run(n, context).map(take));
      }
      case "cost":
        return rateLimit(first(), { calls: 4, perMs: ms, cost: (n) => n % 4, queue: 3 });
      case "race":
        return race(members.map(make), { staggerMs: size > 1 ? 0 : ms });
      case "fallback":
        return fallback(members.map(make), { async: true });
      case "all":
        return all(members.map(make), { async: true, concurrency: size });
    }
  }

  return {
    tree: make(root),
    made,
    discarded,
    taken,
    failures,
    lateFailures,
    breaches,
    limits,
    timers,
    sleep,
  };
}
