import { all, asyncStrategy, choose, dispatch, fallback, race } from "@muster/strategy";
import { retry, strategy, timeout } from "@muster/strategy";
import * as cockatiel from "cockatiel";
import { err, ok, type Result } from "neverthrow";
import { match } from "ts-pattern";
import { compare, growth } from "../measure.js";

const DEADLINE_MS = 1000;

// Three calls in all, as with ours. Like ours, it settles at the deadline without waiting.
const policy = cockatiel.wrap(
  cockatiel.retry(cockatiel.handleAll, {
    maxAttempts: 2,
    backoff: new cockatiel.ExponentialBackoff(),
  }),
  cockatiel.timeout(DEADLINE_MS, cockatiel.TimeoutStrategy.Aggressive),
);

async function compareResilience(
  work: string,
  atMost: number,
  call: (context: { signal: AbortSignal }) => Promise<Result<number, never>>,
  floor: () => unknown,
): Promise<void> {
  const ours = retry(
    timeout(
      asyncStrategy("call", (_n: number, context) => call(context)),
      DEADLINE_MS,
    ),
  );
  await compare({
    work,
    ours: () => ours.run(1),
    peers: [{ name: "cockatiel", run: () => policy.execute(call), atMost }],
    floor,
  });
}

const succeed = (): Promise<Result<number, never>> => Promise.resolve(ok(1));
const readSignal = ({ signal }: { signal: AbortSignal }): Promise<Result<number, never>> =>
  Promise.resolve(ok(signal.aborted ? 0 : 1));

await compareResilience("`retry(timeout(…))`, a call that succeeds", 0.15, succeed, async () => {
  const timer = setTimeout(() => undefined, DEADLINE_MS);
  const result = await succeed();
  clearTimeout(timer);
  return result;
});

await compareResilience("the same, reading `signal`", 0.6, readSignal, async () => {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), DEADLINE_MS);
  const result = await readSignal(controller);
  clearTimeout(timer);
  return result;
});

const KINDS = ["a", "b", "c", "d", "e", "f", "g", "h"] as const;
interface Command {
  kind: (typeof KINDS)[number];
  n: number;
}
const table = {
  a: ({ n }: Command) => ok(n + 1),
  b: ({ n }: Command) => ok(n - 1),
  c: ({ n }: Command) => ok(n * 2),
  d: ({ n }: Command) => ok(n >> 1),
  e: ({ n }: Command) => ok(n & 7),
  f: ({ n }: Command) => ok(n | 8),
  g: ({ n }: Command) => ok(n ^ 9),
  h: ({ n }: Command) => ok(n % 10),
};
const dispatcher = dispatch("kind", {
  a: strategy("a", table.a),
  b: strategy("b", table.b),
  c: strategy("c", table.c),
  d: strategy("d", table.d),
  e: strategy("e", table.e),
  f: strategy("f", table.f),
  g: strategy("g", table.g),
  h: strategy("h", table.h),
});
const commands = Array.from({ length: 125 }, (_, n) => KINDS.map((kind) => ({ kind, n }))).flat();

const byTable = () => commands.every((command) => table[command.kind](command).isOk());

// Each Result is read and dropped. Kept in an array, they lead V8 to allocate in its old space,
// and that cost then hides the one being measured.
await compare({
  work: "`dispatch` over 8 kinds, 1,000 inputs",
  ours: () => commands.every((command) => dispatcher.run(command).isOk()),
  peers: [
    { name: "a table of functions", run: byTable, atMost: 2 },
    {
      name: "ts-pattern",
      run: () =>
        commands.every((command) =>
          match(command)
            .with({ kind: "a" }, table.a)
            .with({ kind: "b" }, table.b)
            .with({ kind: "c" }, table.c)
            .with({ kind: "d" }, table.d)
            .with({ kind: "e" }, table.e)
            .with({ kind: "f" }, table.f)
            .with({ kind: "g" }, table.g)
            .with({ kind: "h" }, table.h)
            .exhaustive()
            .isOk(),
        ),
    },
  ],
  floor: byTable,
});

const numbers = Array.from({ length: 1000 }, (_, n) => n);
const isSmall = (n: number): boolean => n < 500;
const even = (n: number): Result<number, string> => (n % 2 ? err("odd") : ok(n));
const negate = (n: number): Result<number, string> => ok(-n);
const square = (n: number): Result<number, string> => ok(n * n);

/** Holds the latest Result, which the compiler could otherwise leave unmade in plain code. */
const latest: { result?: unknown } = {};

async function compareByHand(
  name: string,
  ours: (n: number) => unknown,
  byHand: (n: number) => unknown,
): Promise<void> {
  const onAll = (run: (n: number) => unknown) => () => {
    for (const n of numbers) latest.result = run(n);
  };
  await compare({
    work: `sync \`${name}\` of 2 members, 1,000 inputs`,
    ours: onAll(ours),
    peers: [{ name: "plain code", run: onAll(byHand) }],
    floor: onAll(byHand),
  });
}

await compareByHand(
  "choose",
  choose([strategy("negate", negate, { when: isSmall }), strategy("square", square)]).run,
  (n) => (isSmall(n) ? negate(n) : square(n)),
);

await compareByHand(
  "fallback",
  fallback([strategy("even", even), strategy("negate", negate)]).run,
  (n) => even(n).orElse(() => negate(n)),
);

await compareByHand(
  "all",
  all([strategy("negate", negate), strategy("square", square)]).run,
  (n) => {
    const first = negate(n);
    const second = square(n);
    if (first.isErr() || second.isErr()) return err([first, second]);
    return ok([
      { name: "negate", value: first.value },
      { name: "square", value: second.value },
    ]);
  },
);

const failing = (size: number) =>
  Array.from({ length: size }, (_, index) =>
    asyncStrategy(`member ${index}`, () => Promise.resolve(err(index)), { when: () => true }),
  );

for (const [name, build] of [
  ["fallback", (size: number) => fallback(failing(size), { async: true })],
  ["all", (size: number) => all(failing(size), { async: true, concurrency: 16 })],
  ["race", (size: number) => race(failing(size))],
] as const) {
  await growth({
    work: `async \`${name}\` of failing members`,
    size: 1000,
    prepare(size) {
      const subject = build(size);
      return () => subject.run(undefined);
    },
  });
}
