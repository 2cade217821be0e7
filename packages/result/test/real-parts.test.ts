import { once } from "node:events";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import type { AddressInfo } from "node:net";
import { Worker } from "node:worker_threads";
import { err } from "neverthrow";
import { pino } from "pino";
import { expect, test } from "vitest";
import * as muster from "../src/index.js";
import { at, NotFound } from "./fixtures.js";

const require = createRequire(import.meta.url);
const builtPath = require.resolve("../dist/index.cjs");

test("pino takes serializeError as its err serializer", () => {
  const lines: string[] = [];
  const log = pino(
    { serializers: { err: muster.serializeError } },
    { write: (line) => lines.push(line) },
  );
  log.error(new muster.MultiError([at(new NotFound({ id: "7" }), "user")]));
  expect(JSON.parse(lines[0]!)).toMatchObject({
    msg: "1 error: user: No user 7",
    err: { format: 1, failures: [{ path: ["user"], error: { kind: "users:NotFound" } }] },
  });
});

test("a Result goes to a worker thread and comes back", async () => {
  const program = `
    const { parentPort, workerData } = require("node:worker_threads");
    const { collect, deserializeResult, serializeResult } = require(${JSON.stringify(builtPath)});
    parentPort.postMessage(serializeResult(collect({ job: deserializeResult(workerData) })));`;
  const workerData = muster.serializeResult(muster.collect([err(new NotFound({ id: "7" }))]));
  const [answer] = (await once(
    new Worker(program, { eval: true, workerData }),
    "message",
  )) as unknown[];
  const error = muster
    .deserializeResult(answer, [NotFound])
    ._unsafeUnwrapErr() as muster.MultiError;
  expect(error.failures).toEqual([at(expect.any(NotFound), "job", 0)]);
});

test("a refused connection is shown with its cause", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  const error = (
    await muster.attemptAsync(() => fetch(`http://127.0.0.1:${port}`))
  )._unsafeUnwrapErr();
  expect(muster.formatError(error)).toBe(
    `Unexpected error: fetch failed\ncaused by: connect ECONNREFUSED 127.0.0.1:${port}`,
  );
  expect(muster.serializeError(error).cause?.cause).toMatchObject({
    code: "ECONNREFUSED",
    fields: { port },
  });
});

test("another copy of the package recognises our values", () => {
  const other = require(builtPath) as typeof muster;
  const error = new muster.MultiError([at(new muster.ValidationError({ message: "m" }), "a")]);
  expect(error).not.toBeInstanceOf(other.MultiError);
  expect(other.MultiError.from([error])!.failures[0].path).toEqual([0, "a"]);
  expect(other.toProblem(error).status).toBe(422);
});
