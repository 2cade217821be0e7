import { attempt, collect, ContextError, MultiError, validate } from "@muster/result";
import { sentryIntegration } from "@muster/telemetry/sentry";
import * as Sentry from "@sentry/node";
import { err } from "neverthrow";
import { expect, test } from "vitest";
import { z } from "zod";

// Each `Sentry.init` adds listeners to the process.
process.setMaxListeners(0);

/** The real SDK with its default integrations, and a transport that keeps what it is given. */
async function eventsOf(capture: () => unknown, place: "first" | "last" = "last") {
  const events: Sentry.Event[] = [];
  Sentry.init({
    dsn: "http://key@127.0.0.1/1",
    integrations: (defaults) =>
      place === "last" ? [...defaults, sentryIntegration()] : [sentryIntegration(), ...defaults],
    transport: (options) =>
      Sentry.createTransport(options, async ({ body }) => {
        const [, header, item] = Buffer.from(body).toString().split("\n");
        if (header?.includes('"type":"event"')) events.push(JSON.parse(item!) as Sentry.Event);
        return {};
      }),
  });
  capture();
  await Sentry.close();
  return events;
}

const captured = (...errors: unknown[]) =>
  eventsOf(() => errors.map((error) => Sentry.captureException(error)));
const linesOf = (event: Sentry.Event | undefined) =>
  event?.exception?.values?.map(({ type, value }) => `${type!} ${value!}`).reverse();

const order = z.object({
  name: z.string("Missing").default("x"),
  items: z.array(z.number().min(3, "must be at least 3")).default([]),
});
const invalid = (input: unknown) => validate(order, input)._unsafeUnwrapErr();

function explode(): never {
  throw new RangeError("Too far\nmust be at least 3");
}

test.each(["first", "last"] as const)("every failure has its path, placed %s", async (place) => {
  const cause = collect({
    order: err(invalid({ name: 1, items: [0, 0, 5, 0] })),
    user: collect({ id: err("Taken"), age: attempt(explode) }),
    mail: err(new MultiError([{ path: ["to"], error: { code: 550 }, source: "smtp" }])),
  })._unsafeUnwrapErr();
  const error = new ContextError("Could not save", { cause });
  const [event] = await eventsOf(() => Sentry.captureException(error), place);
  expect(linesOf(event)).toEqual([
    "ContextError Could not save",
    expect.stringContaining("MultiError 7 errors"),
    "ValidationError order.name: Missing",
    "ValidationError order.items[0]: must be at least 3",
    "ValidationError order.items[1]: must be at least 3",
    "ValidationError order.items[3]: must be at least 3",
    "Error user.id: Taken",
    expect.stringContaining("UnexpectedError user.age: Unexpected error: Too far"),
    "RangeError Too far\nmust be at least 3",
    'Error mail.to: [smtp] {"code":550}',
  ]);
  const values = event!.exception!.values!;
  const thrown = values.find(({ type }) => type === "RangeError")!;
  expect(thrown.stacktrace?.frames?.at(-1)?.function).toBe("explode");
  expect(thrown.mechanism).toMatchObject({ type: "chained", source: "cause", parent_id: 7 });
  const frames = values.flatMap(({ stacktrace }) => stacktrace?.frames ?? []);
  expect(frames.filter(({ filename }) => filename?.includes("least"))).toEqual([]);
});

test("failures at different paths are different events, and a repeat is still dropped", async () => {
  const inputs = [{ items: [0, 9, 0] }, { items: [9, 0, 0] }, { name: 1 }, { name: 1 }];
  expect(await captured(...inputs.map(invalid))).toHaveLength(3);
});

test("indexes and their number do not split an issue, but another path does", async () => {
  const inputs = [
    { items: [0] },
    { items: [9, 0, 0] },
    { items: Array(3000).fill(0) },
    { name: 1 },
  ];
  const events = await captured(...inputs.map(invalid));
  const items = ["MultiError", "items[] ValidationError"];
  expect(events.map(({ fingerprint }) => fingerprint).sort()).toEqual([
    items,
    items,
    items,
    ["MultiError", "name ValidationError"],
  ]);
});

test("the user's fingerprint wins, and a lone error is grouped as Sentry likes", async () => {
  const events = await eventsOf(() => {
    Sentry.captureException(invalid({ name: 1 }), { fingerprint: ["mine"] });
    Sentry.captureException(new Error("Alone"));
  });
  expect(events.map(({ fingerprint }) => fingerprint).sort()).toEqual([["mine"], undefined]);
});

test("a list of errors is an aggregate, and a message is left alone", async () => {
  const [list] = await captured([new Error("One"), new Error("Two")]);
  expect(linesOf(list)?.slice(1)).toEqual(["Error One", "Error Two"]);
  const [message] = await eventsOf(() => Sentry.captureMessage("Hello"));
  expect(message?.message).toBe("Hello");
});

test("no secret is in an event", async () => {
  // In two halves, since Sentry sends the lines of source around each frame.
  const secret = ["hun", "ter2"].join("");
  const url = `postgres://app:${secret}@db/app`;
  const events = await captured(
    new MultiError([{ path: [url], error: new Error(url, { cause: new Error(url) }) }]),
    new Error(`No answer\n at ${url}`),
    { password: secret, error: new Error(url) },
    url,
  );
  expect(events).toHaveLength(4);
  expect(JSON.stringify(events)).not.toContain(secret);
});

test("an enormous error stays under Sentry's megabyte, and says how much is left out", async () => {
  const errors = Array.from({ length: 5000 }, (_, index) => new Error(`${index} `.repeat(100)));
  const [event] = await captured(MultiError.from(errors));
  expect(JSON.stringify(event).length).toBeLessThan(1_000_000);
  expect(linesOf(event)?.at(-1)).toMatch(/^OmittedError [\d,]+ more errors omitted/);
});

test("a position in a file is shown beside the source, and does not split an issue", async () => {
  const inFile = (line: number) => {
    const at = { file: "shop.yaml", line, column: 13 };
    return new MultiError(
      ["shop.yaml", "db"].map((source) => ({ path: ["port"], error: "Bad", source, at })),
    );
  };
  const [first, second] = await captured(inFile(4), inFile(5));
  expect([first, second].map((event) => linesOf(event)?.slice(1))).toContainEqual([
    "Error port: [shop.yaml:4:13] Bad",
    "Error port: [db] [shop.yaml:4:13] Bad",
  ]);
  expect(first?.exception?.values?.[0]?.mechanism?.data?.at).toMatch(/^shop.yaml:[45]:13$/);
  expect(second?.fingerprint).toEqual(first?.fingerprint);
});
