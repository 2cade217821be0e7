import { ContextError, MultiError, UnexpectedError, ValidationError } from "@muster/result";
import { SpanStatusCode } from "@opentelemetry/api";
import { expect, test } from "vitest";
import { startTracing } from "../../test/tracing.js";
import { recordError } from "./record-error.js";

function recorded(error: unknown) {
  const { tracer, span } = startTracing();
  const made = tracer.startSpan("work");
  recordError(made, error);
  made.end();
  const { attributes, status, events } = span("work");
  expect(events.filter(({ name }) => name !== "exception")).toEqual([]);
  return { attributes, status, events: events.map((event) => event.attributes) };
}

test("each failure is an event with its path and source, and the span has failed", () => {
  const cause = new MultiError<unknown>([
    { path: ["items", 2], error: new ValidationError({ message: "Too small" }), source: "eu" },
    { path: ["name"], error: "Taken" },
    { path: [], error: new UnexpectedError({ cause: new RangeError("Too far") }) },
  ]);
  expect(recorded(new ContextError("Could not save", { cause }))).toEqual({
    attributes: { "error.type": "ContextError" },
    status: { code: SpanStatusCode.ERROR, message: "Could not save" },
    events: [
      {
        "exception.type": "ValidationError",
        "exception.message": "Too small",
        "muster.path": "items[2]",
        "muster.source": "eu",
      },
      { "exception.message": "Taken", "muster.path": "name" },
      {
        "exception.type": "UnexpectedError",
        "exception.message": "Unexpected error: Too far",
        "exception.stacktrace": expect.stringMatching(/\nCaused by: RangeError: Too far\n +at /),
        "muster.path": "",
      },
    ],
  });
});

test("past fifty, failures are counted", () => {
  const { events, attributes } = recorded(MultiError.from(Array(200_000).fill("bad")));
  expect(events).toHaveLength(50);
  expect(attributes["muster.omitted"]).toBe(199_950);
});

test("no secret is in the span", () => {
  const url = "postgres://app:hunter2@db/app";
  const error = new MultiError<unknown>([
    { path: [url], error: new Error(`No ${url}`, { cause: new Error(url) }), source: url },
    { path: [], error: { password: "hunter2" } },
  ]);
  const text = JSON.stringify(recorded(error));
  expect(text).toContain("postgres://app:");
  expect(text).not.toContain("hunter2");
});

const revoked = Proxy.revocable({}, {});
revoked.revoke();
const loop = new Error("Loop");
loop.cause = loop;

const awkward = { undefined, null: null, big: 10n, empty: [], symbol: Symbol(), loop };

test.each([...Object.keys(awkward), "revoked"])("the value %s is one event", (name) => {
  const value = name === "revoked" ? revoked.proxy : awkward[name as keyof typeof awkward];
  expect(recorded(value)).toMatchObject({
    status: { code: SpanStatusCode.ERROR },
    events: [{ "exception.message": expect.stringMatching(/./) }],
  });
});

test("a failure's position in a file is on its event, and in the stack trace around it", () => {
  const at = { file: "shop.yaml", line: 4, column: 13 };
  const invalid = new MultiError([{ path: ["port"], error: "Bad", source: "shop.yaml", at }]);
  const [first, second] = recorded([invalid, new Error("No start", { cause: invalid })]).events;
  expect(first).toMatchObject({ "muster.source": "shop.yaml", "muster.at": "shop.yaml:4:13" });
  expect(second?.["exception.stacktrace"]).toContain("Caused by: port: [shop.yaml:4:13] Bad");
});
