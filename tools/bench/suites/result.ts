import {
  collect,
  collectAsync,
  Collector,
  defineError,
  formatError,
  serializeError,
} from "@muster/result";
import { Data } from "effect";
import { err, ok, Result } from "neverthrow";
import type { Ok } from "neverthrow";
import pMap from "p-map";
import { stdSerializers } from "pino";
import { serializeError as theirSerializeError } from "serialize-error";
import { compare, growth, time } from "../measure.js";
import { report, round } from "../report.js";

class Ours extends defineError("NotFound", {
  message: (data: { id: number }) => `No user ${data.id}`,
  stack: false,
}) {}
class Theirs extends Data.TaggedError("NotFound")<{ id: number; message: string }> {}

const numbers = (length: number): number[] => Array.from({ length }, (_, index) => index);
const tenthFailing = (length: number): Result<number, Ours>[] =>
  numbers(length).map((id) => (id % 10 ? ok(id) : err(new Ours({ id }))));

function sortByHand<T, E>(results: Result<T, E>[]): T[] | E[] {
  const errors: E[] = [];
  for (const result of results) if (!result.isOk()) errors.push(result.error);
  return errors.length > 0 ? errors : results.map((result) => (result as Ok<T, E>).value);
}

const allOk = numbers(1000).map((id) => ok(id));
await compare({
  work: "`collect`, 1,000 Ok",
  ours: () => collect(allOk),
  peers: [
    { name: "`combineWithAllErrors`", run: () => Result.combineWithAllErrors(allOk), atMost: 1 },
  ],
  floor: () => sortByHand(allOk),
});

const mixed = tenthFailing(1000);
await compare({
  work: "`collect`, 1,000 with 10% failing",
  ours: () => collect(mixed),
  peers: [
    {
      name: "`combineWithAllErrors` and `AggregateError`",
      run: () => Result.combineWithAllErrors(mixed).mapErr((errors) => new AggregateError(errors)),
      atMost: 1,
    },
  ],
  floor: () => sortByHand(mixed),
});

const jobs = numbers(10_000);
const job = (id: number): Promise<Result<number, Ours>> => Promise.resolve(ok(id));
const tenthFails = (id: number): Promise<Result<number, Ours>> =>
  Promise.resolve(id % 10 ? ok(id) : err(new Ours({ id })));

for (const [which, run] of [
  ["", job],
  [" of which 10% fail", tenthFails],
] as const) {
  await compare({
    work: `\`collectAsync\`, 10,000 jobs${which}, 16 at a time`,
    ours: () => collectAsync(jobs, run, { concurrency: 16 }),
    peers: [
      {
        name: "p-map and `combineWithAllErrors`",
        run: async () => Result.combineWithAllErrors(await pMap(jobs, run, { concurrency: 16 })),
        atMost: 0.25,
      },
    ],
    async floor() {
      const results: Result<number, Ours>[] = [];
      const queue = jobs.values();
      const worker = async (): Promise<void> => {
        for (const id of queue) results[id] = await run(id);
      };
      await Promise.all(numbers(16).map(worker));
      return sortByHand(results);
    },
  });
}

let id = 0;
await compare({
  work: "An error with `stack: false`",
  ours: () => new Ours({ id: ++id }),
  peers: [
    {
      name: "Effect's `Data.TaggedError`",
      run: () => new Theirs({ id: ++id, message: `No user ${id}` }),
      atMost: 0.15,
    },
  ],
  floor() {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    const error = new Error(`No user ${++id}`);
    Error.stackTraceLimit = limit;
    return error;
  },
});

const refused = Object.assign(new Error("connect ECONNREFUSED 127.0.0.1:5432"), {
  code: "ECONNREFUSED",
  syscall: "connect",
  port: 5432,
});
const caused = new Error("Could not load the user", { cause: refused });
await compare({
  work: "`serializeError`, an error with a cause",
  ours: () => serializeError(caused),
  peers: [
    { name: "serialize-error", run: () => theirSerializeError(caused), atMost: 1 },
    { name: "pino's `errWithCause`", run: () => stdSerializers.errWithCause(caused) },
  ],
  floor: () => ({
    name: caused.name,
    message: caused.message,
    stack: caused.stack,
    cause: {
      ...Object.fromEntries(Object.entries(refused)),
      message: refused.message,
      stack: refused.stack,
    },
  }),
});

await growth({
  work: "`collect`, 10% failing",
  size: 1000,
  prepare(size) {
    const input = tenthFailing(size);
    return () => collect(input);
  },
});
await growth({
  work: "`collectAsync`",
  size: 1000,
  prepare(size) {
    const input = numbers(size);
    return () => collectAsync(input, job, { concurrency: 16 });
  },
});
await growth({
  work: "`formatError` and `serializeError`, failures",
  size: 100,
  prepare(size) {
    const error = collect(tenthFailing(size * 10))._unsafeUnwrapErr();
    return () => [formatError(error), serializeError(error)];
  },
});

// Each begins a pattern again and again without ending it, which is what makes a regex quadratic.
const UNENDED = [
  ...["a://b:", "a://b:@h/=", "://a", "a-", "a-token: ", " ", "\\", "\r\n", " a = ", "&pwd='"],
  ...[
    ";pwd=a ",
    "pwd=a b=",
    "{ ",
    '{token:["',
    '\\"token\\":',
    '-H "a-token:',
    " -u a:",
    " --token ",
  ],
  ...["?sig=", "Failed query: ", "path `pwd` (`", 'for value "'],
];
await growth({
  work: "Masking, characters of the hardest texts",
  // Ten times this is still below the length at which a text is clipped.
  size: 1500,
  prepare(size) {
    const texts = UNENDED.map((part) => `=\n${part.repeat(size / part.length)}`);
    return () => texts.map((text) => serializeError(text));
  },
});

const [kept = NaN, huge = NaN] = await time(
  [10_000, 10_000_000].map((length) => {
    const error = Object.assign(new Error("Bad upload"), { data: new Uint8Array(length) });
    return () => serializeError(error);
  }),
);
report({
  work: "`serializeError`, a `Uint8Array` of 10 MB over one of the 10,000 values that are kept",
  figure: round(huge / kept),
  value: huge / kept,
  atMost: 2,
});

function heapUsed(): number {
  gc?.();
  return process.memoryUsage().heapUsed;
}

const before = heapUsed();
const problems = new Collector<Ours>();
for (let row = 0; row < 2_000_000; row++) problems.add(new Ours({ id: row }), ["rows", row]);
const megabytes = (heapUsed() - before) / 1e6;
report({
  work: `Heap held by a \`Collector\` after ${problems.count.toLocaleString("en")} errors`,
  figure: `${round(megabytes)} MB`,
  value: megabytes,
  atMost: 5,
});
