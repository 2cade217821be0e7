// The manual's Redis recipe, as it stands there, in two processes against a real server.
import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { Redis } from "ioredis";
import { afterAll, beforeAll, expect, test } from "vitest";
import { examplesOf } from "../docs/examples.js";
import { root, writeFiles } from "../workspace/commands.js";

// Inside the repository, so that Node finds the packages.
const folder = join(root, "tools", "ecosystem", "dist", "shared-quota");

const WORKER = `
  import { asyncStrategy, rateLimit } from "@muster/strategy";
  import { Redis } from "ioredis";
  import { ok } from "neverthrow";
  import { redisQuota } from "./quota.js";

  const { port, key, calls, seconds, queue, runs, isCut } = JSON.parse(process.argv[2]);
  const redis = new Redis({ host: "127.0.0.1", port });
  await redis.ping();
  if (isCut) await redis.quit();
  const started = [];
  const call = asyncStrategy("call", (n) => ok(started.push(n)));
  const limited = rateLimit(call, { limiter: redisQuota(redis, key, calls, seconds), queue });
  const results = await Promise.all(Array.from({ length: runs }, (_, n) => limited.run(n)));
  const errors = results.flatMap((result) => (result.isErr() ? [result.error] : []));
  console.log(JSON.stringify({ started, errors: errors.map(({ name, data }) => ({ name, ...data })) }));
  redis.disconnect();`;

let server: ChildProcess;
let redis: Redis;
let port: number;

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

beforeAll(async () => {
  const page = readFileSync(join(root, "packages/strategy/docs/protect.md"), "utf8");
  const recipe = examplesOf(page).programs.find(({ file }) => file === "quota.ts")!;
  writeFiles(folder, {
    "quota.ts": recipe.code,
    "worker.ts": WORKER,
    "package.json": { type: "module" },
    "tsconfig.json": {},
  });

  port = await freePort();
  server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", ""], {
    cwd: folder,
  });
  await new Promise((resolve, reject) => {
    let log = "";
    server.on("error", reject).on("exit", () => reject(new Error(`redis-server ended:\n${log}`)));
    server.stdout!.on("data", (chunk: Buffer) => {
      log += chunk.toString();
      if (log.includes("Ready to accept connections")) resolve(undefined);
    });
  });
  redis = new Redis({ host: "127.0.0.1", port });
});

afterAll(async () => {
  (redis as Redis | undefined)?.disconnect();
  if (server.kill()) await once(server, "exit");
  rmSync(folder, { recursive: true });
});

interface Report {
  started: number[];
  errors: { name: string; reason?: string; retryAfterMs?: number }[];
}

async function work(job: object): Promise<Report> {
  const args = ["--import", "tsx", "worker.ts", JSON.stringify({ port, ...job })];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: folder });
  return JSON.parse(stdout) as Report;
}

test("two processes get one quota between them, and the rest are told when to come back", async () => {
  const job = { key: "hourly", calls: 30, seconds: 3600, queue: 0, runs: 20 };
  const reports = await Promise.all([work(job), work(job)]);
  expect(reports.flatMap(({ started }) => started)).toHaveLength(30);
  const errors = reports.flatMap(({ errors }) => errors);
  const refusal = { name: "OverloadedError", reason: "queue-full" };
  expect(errors).toMatchObject(Array<object>(10).fill(refusal));
  expect(errors.every(({ retryAfterMs = 0 }) => retryAfterMs > 1000)).toBe(true);
});

test("those who wait all get through, in order, over as many windows as it takes", async () => {
  await redis.config("RESETSTAT");
  const job = { key: "secondly", calls: 4, seconds: 1, runs: 8 };
  const whole = { started: [0, 1, 2, 3, 4, 5, 6, 7], errors: [] };
  expect(await Promise.all([work(job), work(job)])).toEqual([whole, whole]);
  // Each window is a key that expires. Sixteen calls at four a window outlast three of them.
  const expired = /expired_keys:(\d+)/.exec(await redis.info("stats"))?.[1];
  expect(Number(expired)).toBeGreaterThanOrEqual(3);
});

test("without Redis, runs fail and call nothing", async () => {
  const report = await work({ key: "cut", calls: 4, seconds: 1, runs: 2, isCut: true });
  const error = { name: "UnexpectedError" };
  expect(report).toEqual({ started: [], errors: [error, error] });
});
