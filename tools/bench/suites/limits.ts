import { asyncStrategy, circuitBreaker, limit, perKey, rateLimit } from "@muster/strategy";
import { retry, retryBudget, share, type AsyncStrategy } from "@muster/strategy";
import * as cockatiel from "cockatiel";
import { err, ok, type Result } from "neverthrow";
import pLimit from "p-limit";
import { compare, growth } from "../measure.js";
import { report, round } from "../report.js";

const CONCURRENCY = 10;
const succeed = (): Promise<Result<number, never>> => Promise.resolve(ok(1));
const call = asyncStrategy("call", (_n: number) => succeed());

/** Starts so many runs at once, and waits for them all. */
const burst = (size: number, run: (n: number) => unknown) => {
  const numbers = Array.from({ length: size }, (_, n) => n);
  return () => Promise.all(numbers.map((n) => run(n)));
};

const limited = limit(call, { concurrency: CONCURRENCY });
const bulkhead = cockatiel.bulkhead(CONCURRENCY, 1000);
const pLimited = pLimit(CONCURRENCY);

await compare({
  work: `1,000 runs through \`limit\`, ${CONCURRENCY} at a time`,
  ours: burst(1000, (n) => limited.run(n)),
  peers: [
    {
      name: "cockatiel's bulkhead",
      run: burst(1000, () => bulkhead.execute(succeed)),
      atMost: 1.15,
    },
    { name: "p-limit", run: burst(1000, () => pLimited(succeed)) },
  ],
  floor: burst(1000, succeed),
});

// Between the first two sizes the waiters outgrow V8's young generation, and so begin to be copied.
for (const size of [1000, 10_000]) {
  await growth({
    work: "waiters in a `limit`",
    size,
    prepare(size) {
      const subject = limit(call, { concurrency: CONCURRENCY, queue: size });
      return burst(size, (n) => subject.run(n));
    },
  });
}

function heapUsed(): number {
  gc?.();
  return process.memoryUsage().heapUsed;
}

async function runMany(subject: Subject, from: number, to: number): Promise<void> {
  for (let base = from; base < to; base += 100) await burst(100, (n) => subject.run(base + n))();
}

type Subject = AsyncStrategy<number, number, unknown>;
const mostlyWell = asyncStrategy("call", (n: number) => (n % 10 ? ok(n) : err("down")));

const stateful: Record<string, Subject> = {
  limit: limit(call, { concurrency: CONCURRENCY }),
  rateLimit: rateLimit(call, { calls: 10_000, perMs: 10 }),
  "rateLimit` with a `limiter": rateLimit(call, { limiter: () => Promise.resolve(0) }),
  share: share(call, (n) => n >> 1),
  perKey: perKey(
    (n: number) => n >> 1,
    () => call,
  ),
  circuitBreaker: circuitBreaker(mostlyWell, { failureRate: 0.5, slowMs: 60_000 }),
  retryBudget: retry(mostlyWell, { delayMs: 0, budget: retryBudget({ ratio: 0.0001 }) }),
};

for (const [name, subject] of Object.entries(stateful)) {
  await runMany(subject, 0, 20_000);
  const before = heapUsed();
  await runMany(subject, 20_000, 1_020_000);
  const megabytes = (heapUsed() - before) / 1e6;
  report({
    work: `Heap gained by a million runs through \`${name}\``,
    figure: `${round(megabytes)} MB`,
    value: megabytes,
    atMost: 1,
  });
}
