// The guide "A queue worker", as it stands there: worker processes on BullMQ, with a real Redis,
// PGlite behind a socket, and Stripe's client.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer, type AddressInfo } from "node:net";
import { pipeline } from "node:stream";
import { promisify } from "node:util";
import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";
import { deserializeError, failuresOf, findError, MultiError } from "@muster/result";
import { Queue, type Job } from "bullmq";
import pg from "pg";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { run, tool, type Ran } from "../workspace/commands.js";
import { writeGuide } from "./guide-project.js";
import { startRedis } from "./redis-server.js";
import { startStripeMock, type StripeMock } from "./stripe-mock.js";

const KEY = "sk_test_4f9aQ7zLx2Vb8Nc1Md6Rt3Ye";

// The guide's reader, asked whether what it revived is an instance of the class.
const READER = `
  import { deserializeError, findError } from "@muster/result";
  import { Taken } from "./app.js";
  await import("./failed.js");
  const error = findError(deserializeError(JSON.parse(process.argv[2]!), [Taken]), Taken.is);
  console.log(error instanceof Taken, error?.data.seat);`;

const folder = writeGuide("packages/result/docs/queue-worker.md", { "reader.ts": READER });
const cleanUps: (() => unknown)[] = [];
const workers = new Set<WorkerProcess>();
let compiled: Ran;
let env: NodeJS.ProcessEnv;
let stripe: StripeMock;
let queue: Queue;
let db: pg.Client;

interface WorkerProcess {
  log: string;
  /** Sends SIGTERM, and gives the exit code. */
  stop(): Promise<unknown>;
}

const until = <T>(check: () => Promise<T>) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

async function startWorker(variables = {}): Promise<WorkerProcess> {
  const child = spawn(process.execPath, ["out/worker.js"], {
    cwd: folder,
    env: { ...env, ...variables },
  });
  const closed = once(child, "close");
  const worker: WorkerProcess = {
    log: "",
    async stop() {
      if (workers.delete(worker)) child.kill();
      return ((await closed) as unknown[])[0];
    },
  };
  child.stderr.on("data", (chunk: Buffer) => (worker.log += chunk.toString()));
  workers.add(worker);
  await untilWorkersAre(workers.size);
  return worker;
}

const untilWorkersAre = (count: number) =>
  until(async () => {
    const logs = [...workers].map(({ log }) => log).join("");
    expect(await queue.getWorkersCount(), logs).toBe(count);
  });

const order = (source: string, seats: string[], attempts = 3) =>
  queue.add("order", { source, seats, amount: 900 }, { attempts });

/** The job as Redis holds it, once it is in this state. */
async function when(job: Job, state: "completed" | "failed"): Promise<Job> {
  await until(async () => expect(await job.getState()).toBe(state));
  return (await queue.getJob(job.id!))!;
}

const errorOf = (job: Job) => deserializeError(JSON.parse(job.failedReason));

/** Each failure that the handler reported, as `path: name`. */
const failuresIn = (job: Job) =>
  failuresOf(findError(errorOf(job), MultiError.is)).map(
    ({ path, error }) => `${path.join(".")}: ${(error as Error).name}`,
  );

const column = async (table: string) =>
  (
    await db.query({ text: `select * from ${table} order by 1`, rowMode: "array" })
  ).rows.flat() as unknown[];

beforeAll(async () => {
  compiled = run(folder, tool("tsc"), "--outDir", "out");
  const redis = await startRedis();
  cleanUps.push(() => redis.stop());
  stripe = await startStripeMock();
  cleanUps.push(() => stripe.close());

  const engine = await PGlite.create();
  cleanUps.push(() => engine.close());
  await engine.exec(`
    create table taken (seat text primary key);
    create table orders (charge text check (charge not like '%unwritable%'));`);
  const server = new PGLiteSocketServer({
    db: engine,
    host: "127.0.0.1",
    port: 0,
    maxConnections: 20,
  });
  await server.start();
  cleanUps.push(() => server.stop());

  env = {
    SHOP__DB__URL: `postgres://postgres@${server.getServerConn()}/postgres`,
    SHOP__WORKER__URL: `redis://127.0.0.1:${redis.port}`,
    SHOP__STRIPE: JSON.stringify({ key: KEY, ...stripe.settings }),
  };
  db = new pg.Client(env.SHOP__DB__URL);
  await db.connect();
  cleanUps.push(() => db.end());
  queue = new Queue("orders", { connection: { host: "127.0.0.1", port: redis.port } });
  cleanUps.push(() => queue.close());
});

beforeEach(async () => {
  stripe.requests.length = stripe.keys.length = 0;
  await queue.obliterate({ force: true });
  await db.query("truncate taken, orders");
});

afterEach(() => Promise.all([...workers].map((worker) => worker.stop())));

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

test("the guide's blocks compile", () => {
  expect(compiled).toEqual({ status: 0, output: "" });
});

test("two workers share the orders, undo those that fail, and retry only what may succeed", async () => {
  const both = [await startWorker(), await startWorker()];

  // A worker takes one job at a time, so two charges under way prove that both are working.
  const held = [stripe.hold("charge ann"), stripe.hold("charge bob")];
  const sold = [await order("ann", ["a1", "a2"]), await order("bob", ["b1"])];
  for (const release of await Promise.all(held)) release();
  for (const job of sold) await when(job, "completed");

  const cases = [
    [await order("late", ["c1", "a2", "c2"]), 1, ["reserve.a2: Taken"]],
    [await order("declined", ["d1"]), 1, ["charge: Error"]],
    [await order("unwritable", ["e1"]), 3, ["write: UnexpectedError"]],
    [
      await order("unwritable-norefund", ["f1"]),
      1,
      ["write: UnexpectedError", "charge: UndoError"],
    ],
    [
      await queue.add("order", { amount: 1 }, { attempts: 3 }),
      1,
      ["seats: ValidationError", "source: ValidationError"],
    ],
  ] as const;
  for (const [job, attempts, failures] of cases) {
    const failed = await when(job, "failed");
    expect([failed.attemptsMade, failuresIn(failed)]).toEqual([attempts, failures]);
    // Neither the key nor a bound value, such as the charge's id, is stored.
    expect(JSON.stringify(failed.stacktrace)).not.toMatch(new RegExp(`${KEY}|params: ch_`));
  }
  const misspelt = await when(await queue.add("ordre", {}, { attempts: 3 }), "failed");
  expect(misspelt.attemptsMade).toBe(1);

  expect(await column("taken")).toEqual(["a1", "a2", "b1"]);
  expect(await column("orders")).toEqual(["ch_ann", "ch_bob"]);
  expect(stripe.requests.toSorted()).toEqual([
    "charge ann",
    "charge bob",
    "charge declined",
    ...Array<string>(3).fill("charge unwritable"),
    "charge unwritable-norefund",
    ...Array<string>(3).fill("refund ch_unwritable"),
    "refund ch_unwritable-norefund",
  ]);

  const { failedReason } = await when(cases[0][0], "failed");
  const { stdout } = await promisify(execFile)(process.execPath, ["out/reader.js", failedReason], {
    cwd: folder,
    env,
  });
  expect(stdout).toContain("reserve.a2: Seat a2 is taken");
  expect(stdout).toMatch(/charge: Could not undo "charge"\n.*The refund was refused/);
  expect(stdout).toContain('Did you mean "order"?');
  expect(stdout).toMatch(/^true a2$/m);

  expect(await Promise.all(both.map((worker) => worker.stop()))).toEqual([0, 0]);
  expect(both.map(({ log }) => log).join("")).not.toContain(KEY);
});

// PGlite runs one transaction at a time, so it cannot show the deadlock that this order prevents.
test("seats are reserved in one order, however the job lists them", async () => {
  await startWorker();
  await when(await order("ann", ["c1", "a1", "b1"]), "completed");
  const { rows } = await db.query<{ seat: string }>("select seat from taken order by ctid");
  expect(rows.map(({ seat }) => seat)).toEqual(["a1", "b1", "c1"]);
});

test("a connection that breaks in a transaction fails that attempt, and not the worker", async () => {
  const url = new URL(env.SHOP__DB__URL!);
  const port = Number(url.port);
  let hasCut = false;
  const proxy = createServer((client) => {
    client.on("data", (chunk) => {
      if (hasCut || !chunk.includes("insert into taken")) return;
      hasCut = true;
      client.destroy();
    });
    pipeline(client, connect(port, "127.0.0.1"), client, () => undefined);
  });
  cleanUps.push(() => proxy.close());
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  url.port = String((proxy.address() as AddressInfo).port);

  const worker = await startWorker({ SHOP__DB__URL: url.href });
  const job = await order("ann", ["a1"]);
  await until(async () => expect(worker.log).toContain(`Job ${job.id}`));
  expect(worker.log).toContain(`Job ${job.id} failed`);
  expect((await when(job, "completed")).attemptsMade).toBe(2);
  expect(await worker.stop()).toBe(0);
});

/** Starts an order on one worker, and sends that worker SIGTERM while the charge is under way. */
async function interrupt(card: string, attempts: number, variables = {}) {
  const worker = await startWorker(variables);
  const held = stripe.hold(`charge ${card}`);
  const job = await order(card, ["a1"], attempts);
  const answerCharge = await held;
  const exited = worker.stop();
  // BullMQ drops the connection on which it waits for jobs as soon as it begins to close.
  await untilWorkersAre(0);
  return { worker, job, answerCharge, exited };
}

test("SIGTERM under a job undoes it, and another worker completes it on the same attempt", async () => {
  const { worker, job, answerCharge, exited } = await interrupt("ann", 1);
  const refund = stripe.hold("refund ch_ann");
  answerCharge();
  const answerRefund = await refund;
  await startWorker();
  expect([await job.getState(), await column("taken")]).toEqual(["active", ["a1"]]);
  answerRefund();

  expect(await exited).toBe(0);
  await when(job, "completed");
  expect(stripe.requests).toEqual(["charge ann", "refund ch_ann", "charge ann"]);
  // With the first key, Stripe would answer with the charge that was refunded.
  expect(stripe.keys).toEqual([`order-${job.id}-0`, `order-${job.id}-1`]);
  expect(worker.log).toBe(`Job ${job.id} requeued: 1 error: write: The operation was aborted\n`);
  expect([await column("taken"), await column("orders")]).toEqual([["a1"], ["ch_ann"]]);
});

test("SIGTERM drops a charge that waits for the rate limit, and releases its seats", async () => {
  const worker = await startWorker({
    SHOP__STRIPE: JSON.stringify({ key: KEY, gap: 600_000, ...stripe.settings }),
  });
  await when(await order("ann", ["a1"]), "completed");
  const job = await order("bob", ["b1"]);
  await until(async () => expect(await column("taken")).toEqual(["a1", "b1"]));
  expect(await worker.stop()).toBe(0);
  expect([await job.getState(), await column("taken")]).toEqual(["waiting", ["a1"]]);
  expect(stripe.requests).toEqual(["charge ann"]);
});

test("a charge that failed is tried again with the same idempotency key", async () => {
  await startWorker();
  const job = await when(await order("busy", ["a1"]), "completed");
  expect([job.attemptsMade, stripe.keys]).toEqual([2, [`order-${job.id}-0`, `order-${job.id}-0`]]);
});

test("an undo that fails during SIGTERM is stored and logged, and the job is not retried", async () => {
  const { worker, job, answerCharge, exited } = await interrupt("norefund", 3);
  answerCharge();
  expect(await exited).toBe(0);
  expect(failuresIn(await when(job, "failed"))).toEqual(["write: AbortError", "charge: UndoError"]);
  expect(worker.log).toContain("The refund was refused");
  expect(await column("taken")).toEqual([]);
});

test("a job that outlasts the grace fails for good, so that it is not charged again", async () => {
  const { worker, job, exited } = await interrupt("slow", 3, { SHOP__WORKER__GRACE: "50" });
  await exited;
  const failed = await when(job, "failed");
  expect([failed.attemptsMade, (errorOf(failed) as Error).name]).toEqual([1, "NotUndone"]);
  expect(worker.log).toContain("Still running, and not undone");
});
