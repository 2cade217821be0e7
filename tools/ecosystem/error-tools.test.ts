import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { Worker } from "node:worker_threads";
import { defineError, formatError, serializeError } from "@muster/result";
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-node";
import { defaultStackParser } from "@sentry/node";
import axios from "axios";
import { buildSync } from "esbuild";
import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import winston from "winston";
import { root, run, tool, writeFiles } from "../workspace/commands.js";
import { FORMS, LINES } from "./failed-order.js";

const folder = mkdtempSync(join(tmpdir(), "muster-error-tools-"));
const bundle = join(folder, "order.cjs");

// For other processes and threads, from the built packages.
beforeAll(() => {
  const entryPoints = [join(root, "tools/ecosystem/failed-order.ts")];
  buildSync({ entryPoints, outfile: bundle, bundle: true, platform: "node", tsconfigRaw: {} });
});
afterAll(() => rmSync(folder, { recursive: true }));

const missingFrom = (text: unknown) => LINES.filter((line) => !String(text).includes(line));
const making = (form: string) => `require(${JSON.stringify(bundle)}).FORMS.${form}()`;
const jest = (name: string) =>
  run(
    folder,
    tool("jest", "tools/ecosystem"),
    "--transform={}",
    "--no-watchman",
    "--no-cache",
    "--runInBand",
    name,
  );

describe.each(Object.entries(FORMS))("every failure of a %s", (form, make) => {
  test("is printed once by console.log, with the frames of the throw", () => {
    const { output } = run(folder, process.execPath, "-e", `console.log(${making(form)})`);
    expect(LINES.map((line) => output.split(line).length - 1)).toEqual(LINES.map(() => 1));
    expect(output).toContain("at priceItem");
  });

  test("is printed when it is uncaught", () => {
    const { output } = run(folder, process.execPath, "-e", `throw ${making(form)}`);
    expect(missingFrom(output)).toEqual([]);
    expect(output).toContain("at priceItem");
  });

  test("is logged by pino's default serializer", () => {
    let line = "";
    pino({}, { write: (text) => void (line = text) }).error(make());
    expect(missingFrom(line)).toEqual([]);
  });

  test("is recorded by OpenTelemetry", async () => {
    const exporter = new InMemorySpanExporter();
    const provider = new NodeTracerProvider({
      spanProcessors: [new SimpleSpanProcessor(exporter)],
    });
    const span = provider.getTracer("test").startSpan("order");
    span.recordException(make());
    span.end();
    await provider.forceFlush();
    const event = exporter.getFinishedSpans()[0]!.events[0]!;
    expect(missingFrom(event.attributes!["exception.stacktrace"])).toEqual([]);
  });

  test("comes out of a worker that throws, and out of structuredClone", async () => {
    const worker = new Worker(`throw ${making(form)}`, { eval: true });
    const [error] = (await once(worker, "error")) as [Error];
    expect(missingFrom(error.stack)).toEqual([]);
    expect(missingFrom(structuredClone(make()).stack)).toEqual([]);
  });

  test("is shown by jest", () => {
    writeFiles(folder, {
      "package.json": {},
      [`${form}.test.js`]: `test("order", () => { throw ${making(form)}; });`,
    });
    expect(missingFrom(jest(form).output)).toEqual([]);
  });

  test("gives Sentry no false frame", () => {
    const error = make();
    expect(defaultStackParser(error.stack!)).toEqual(
      defaultStackParser(serializeError(error).stack ?? ""),
    );
  });
});

describe("what the docs call out of reach, and write instead", () => {
  const result = JSON.stringify(join(root, "packages/result/dist/index.cjs"));
  const imports = `const { failuresOf, formatError, MultiError } = require(${result});`;

  test("jest's toEqual tells a path or a source apart only in the list of failures", () => {
    writeFiles(folder, {
      "package.json": {},
      "equality.test.js": `${imports}
        const make = (key, source) =>
          new MultiError([1, 2, 3, key].map((at) => ({ path: [at], source, error: new Error("No") })));
        test.each([[5, "a"], [4, "b"]])("%s, %s", (key, source) => {
          expect(make(key, source)).toEqual(make(4, "a"));
          expect(failuresOf(make(key, source))).not.toEqual(failuresOf(make(4, "a")));
        });`,
    });
    expect(jest("equality")).toEqual({ status: 0, output: expect.stringContaining("2 passed") });
  });

  test("vitest prints the paths of a thrown aggregate only once it is formatted", () => {
    const printed = (name: string, thrown: string): string => {
      writeFiles(folder, {
        [`${name}.spec.js`]: `${imports} test("a", () => { throw ${thrown} })`,
      });
      return run(folder, tool("vitest"), "run", "--globals", "--maxWorkers=1", name).output;
    };
    const bare = printed("bare", making("MultiError"));
    expect(bare).toContain("Not a postcode");
    expect(bare).not.toContain("address.zip");
    const formatted = printed("formatted", `new Error(formatError(${making("MultiError")}))`);
    expect(missingFrom(formatted)).toEqual([]);
  });
});

test("winston logs the count and each path, name and message", async () => {
  const stream = new PassThrough({ objectMode: false });
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- winston types its transports as interfaces
  const log = winston.createLogger({ transports: [new winston.transports.Stream({ stream })] });
  const logged = async (write: () => void): Promise<unknown> => {
    const line = once(stream, "data");
    write();
    return JSON.parse(String((await line)[0]));
  };
  const error = FORMS.MultiError();
  const failures = error.failures.map(({ path, error: leaf }) => ({
    path,
    error: leaf instanceof Error ? { name: leaf.name, message: leaf.message } : { message: leaf },
  }));
  expect(await logged(() => log.error("Failed", { err: error }))).toMatchObject({
    err: { count: 7, failures },
  });
  expect(await logged(() => log.error(error))).toMatchObject({
    level: "error",
    count: 7,
    failures,
  });
});

test("an axios error gives no body or header, wherever it is held", async () => {
  const server = createServer((_request, response) => response.writeHead(401).end());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`;
  const error = await axios
    .post(url, { card: "private-body" }, { proxy: false, headers: { "x-note": "private-header" } })
    .catch((cause: unknown) => cause);

  const Upstream = defineError("Upstream", { message: (_data: { error: unknown }) => "Failed" });
  for (const holder of [[error], { type: "Http", error }, new Upstream({ error })]) {
    const text = JSON.stringify(serializeError(holder));
    expect(text).toContain('"status":401');
    expect(formatError(holder)).toContain("status code 401");
    expect(text + formatError(holder)).not.toContain("private-");
  }
});
