// The real SDK, with a transport that keeps what it is given and sends nothing.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { MultiError } from "@muster/result";
import { strategy } from "@muster/strategy";
import { traced } from "@muster/telemetry/opentelemetry";
import { sentryIntegration } from "@muster/telemetry/sentry";
import * as Sentry from "@sentry/node";
import { err, ok } from "neverthrow";
import { describe, expect, onTestFinished, test } from "vitest";
import { linkedProject } from "./linked-project.js";

// Each `Sentry.init` adds listeners to the process.
process.setMaxListeners(0);

async function sentBy(work: () => unknown, options: Sentry.NodeOptions): Promise<string[]> {
  const bodies: string[] = [];
  Sentry.init({
    dsn: "http://key@127.0.0.1/1",
    transport: (given) =>
      Sentry.createTransport(given, ({ body }) => {
        bodies.push(Buffer.from(body).toString());
        return Promise.resolve({});
      }),
    ...options,
  });
  work();
  await Sentry.close();
  return bodies;
}

type Integration = Parameters<typeof Sentry.addIntegration>[0];

async function capture(error: unknown, integrations: Integration[] = [sentryIntegration()]) {
  const mechanism = { type: "onuncaughtexception", handled: false };
  const bodies = await sentBy(() => Sentry.captureException(error, { mechanism }), {
    integrations,
  });
  const body = bodies.find((it) => it.includes('{"type":"event"'))!;
  const event = JSON.parse(body.split("\n")[2]!) as Sentry.Event;
  return { body, event, values: [...event.exception!.values!].reverse() };
}

describe("an event is never worse than without the integration", () => {
  function charge() {
    return new RangeError("Card declined");
  }
  const holding = (fields: object) => Object.assign(new Error("Wrapper"), fields);
  const linked = () => Sentry.linkedErrorsIntegration({ key: "inner" });
  const summary = ({ type, value, stacktrace, mechanism }: Sentry.Exception) => {
    const { handled, source, parent_id } = mechanism!;
    return [type, value, stacktrace?.frames?.at(-1)?.function, handled, source, parent_id];
  };

  test.each<[string, () => unknown]>([
    ["an Err", () => err(charge())],
    ["an object with an error", () => ({ type: "Db", error: charge() })],
    ["an error under any key", () => ({ id: 7, reason: charge() })],
    ["a chain under a custom key", () => holding({ inner: holding({ inner: charge() }) })],
    ["a custom key on a member", () => new AggregateError([holding({ inner: charge() })], "All")],
    ["a SuppressedError's two errors", () => holding({ error: charge(), suppressed: charge() })],
    ["a fetch's host", () => holding({ inner: holding({ __sentry_fetch_url_host__: "a.test" }) })],
    ["a message that is not text", () => holding({ message: { code: 7 } })],
  ])("%s", async (_title, make) => {
    const alone = await capture(make(), [linked()]);
    const ours = await capture(make(), [linked(), sentryIntegration()]);
    expect(ours.values.map(summary)).toEqual(alone.values.map(summary));
  });

  test("an Err shows every failure in it, and an object keeps its other fields", async () => {
    const error = new MultiError([{ path: ["a"], error: "Taken" }]);
    expect((await capture(err(error))).values[1]?.value).toBe("a: Taken");
    expect((await capture(err(["One", "Two"]))).values[2]?.value).toBe("Two");
    expect((await capture({ id: 7, error })).event.extra).toMatchObject({
      __serialized__: { id: 7 },
    });
  });

  test("a linked error is masked, and keeps its stack beside many failures", async () => {
    // In two halves, since Sentry sends the lines of source around each frame.
    const secret = ["hun", "ter2"].join("");
    const inner = new TypeError(`No answer\n at postgres://app:${secret}@db/app`);
    const error = Object.assign(MultiError.from(Array.from({ length: 3000 }, charge))!, { inner });
    const { body, values } = await capture(error, [linked(), sentryIntegration()]);
    expect(body).not.toContain(secret);
    expect(values.find(({ type }) => type === "TypeError")?.stacktrace).toBeDefined();
  });
});

describe("an event stays within Sentry's limits", () => {
  /** Text that hardly compresses, of `length` characters from the `size` that follow `first`. */
  function noise(seed: number, length: number, first = 0x41, size = 58): string {
    const bytes = createHash("shake256", { outputLength: 2 * length })
      .update(String(seed))
      .digest();
    const codes = Array.from({ length }, (_, at) => first + (bytes.readUInt16BE(2 * at) % size));
    return String.fromCodePoint(...codes);
  }
  const many = (make: (n: number) => { path?: string; source?: string; error?: Error }) =>
    new MultiError(
      Array.from({ length: 2000 }, (_, n) => {
        const { path = n, error = new Error("No"), ...rest } = make(n);
        return { path: [path], error, ...rest };
      }),
    );
  const saying = (text: (n: number) => string) => many((n) => ({ error: new Error(text(n)) }));

  function expectToFit(body: string) {
    expect(Buffer.byteLength(body)).toBeLessThan(1_000_000);
    expect(gzipSync(body).length).toBeLessThan(200_000);
  }

  test.each<[string, () => MultiError]>([
    ["Chinese messages", () => saying((n) => noise(n, 150, 0x4e00, 20_000))],
    ["emoji", () => saying((n) => noise(n, 400, 0x1f300, 700))],
    ["control characters", () => saying((n) => noise(n, 300, 1, 8))],
    ["short paths", () => many((n) => ({ path: noise(n, 40) }))],
    ["long paths", () => many((n) => ({ path: noise(n, 3000) }))],
    ["long sources", () => many((n) => ({ source: noise(n, 600) }))],
    [
      "long names",
      () => many((n) => ({ error: Object.assign(new Error(), { name: noise(n, 600) }) })),
    ],
  ])("2,000 failures with %s are each listed or counted", async (_title, make) => {
    const { body, values } = await capture(make());
    expectToFit(body);
    const last = values.at(-1)!;
    const omitted = last.type === "OmittedError" ? parseInt(last.value!.replace(",", "")) : 0;
    const listed = values.filter(({ type }) => type !== "MultiError" && type !== "OmittedError");
    expect(listed.length).toBeGreaterThan(50);
    expect(listed.length + omitted).toBe(2000);
  });

  test("2,000 short failures are all listed, whole", async () => {
    const { values } = await capture(saying((n) => `${n} is negative`));
    expect(values.at(-1)?.value).toBe("[1999]: 1999 is negative");
  });

  test("an Err, a large object and a high limit on linked errors fit too", async () => {
    const make = () => saying((n) => noise(n, 900));
    expectToFit((await capture(err(make()))).body);
    expectToFit(
      (await capture({ rows: Array.from({ length: 900 }, (_, n) => noise(n, 900)) })).body,
    );
    const linked = Sentry.linkedErrorsIntegration({ limit: 2000 });
    expectToFit((await capture(make(), [linked, sentryIntegration()])).body);
  });

  function addBreadcrumbs() {
    onTestFinished(() => void Sentry.getIsolationScope().clearBreadcrumbs());
    const messages = Array.from({ length: 100 }, (_, n) => noise(-n, 1900));
    for (const message of messages) Sentry.getIsolationScope().addBreadcrumb({ message });
    return messages;
  }

  test("old breadcrumbs make room for many failures, but not for one", async () => {
    const messages = addBreadcrumbs();
    const { body, event } = await capture(saying((n) => noise(n, 300)));
    expectToFit(body);
    expect(event.breadcrumbs?.at(-1)?.message).toBe(messages.at(-1));
    expect((await capture(new Error("One"))).event.breadcrumbs).toHaveLength(100);
  });

  test("a breadcrumb that holds a cycle does not lose the event", async () => {
    addBreadcrumbs();
    const data: Record<string, unknown> = {};
    Sentry.getIsolationScope().addBreadcrumb({ data: Object.assign(data, { data }) });
    const options = { integrations: [sentryIntegration()], normalizeDepth: 0 };
    const bodies = await sentBy(() => Sentry.captureException(saying(String)), options);
    expect(bodies.join()).toContain("[1999]: 1999");
  });

  test.each([
    ["lines of source", 5],
    ["function names", 900],
  ])("deep stacks with long %s fit, and keep the frame that threw", async (_title, width) => {
    const code = Array.from({ length: 5000 }, (_, n) => noise(n, 140)).join("\n");
    const file = join(linkedProject({ "app.js": code }), "app.js");
    const frame = (n: number) => `    at ${noise(n, width, 0x61, 26)} (${file}:${16 * n + 9}:1)`;
    const stackOf = (n: number) => Array.from({ length: 50 }, (_, at) => frame(50 * n + at));
    const error = many((n) => ({
      error: Object.assign(new Error(noise(n, 300)), {
        stack: ["Error", ...stackOf(n % 6)].join("\n"),
      }),
    }));
    addBreadcrumbs();
    const { body, values } = await capture(error);
    expectToFit(body);
    expect(values[1]?.stacktrace?.frames?.at(-1)?.lineno).toBe(9);
  });

  test("a shortened fingerprint still tells issues apart", async () => {
    const fingerprintOf = async (last: string) =>
      (await capture(many((n) => ({ path: n < 1999 ? noise(n, 40) : last })))).event.fingerprint;
    const one = await fingerprintOf("zzz1");
    expect(await fingerprintOf("zzz1")).toEqual(one);
    expect(await fingerprintOf("zzz2")).not.toEqual(one);
  });
});

// In this order, because the provider that the option registers is global.
test.each([false, true])(
  "traced has spans only with enableOpenTelemetrySetup: %s",
  async (isOn) => {
    const double = traced(strategy("double-it", (n: number) => ok(2 * n)));
    const options = { enableOpenTelemetrySetup: isOn, tracesSampleRate: 1 };
    const bodies = await sentBy(() => double.run(1), options);
    expect(bodies.join().includes("double-it")).toBe(isOn);
  },
);
