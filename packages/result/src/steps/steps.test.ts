import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { err, errAsync, ok, okAsync, safeTry } from "neverthrow";
import type { Result } from "neverthrow";
import { describe, expect, test, vi } from "vitest";
import { at, bad } from "../../test/fixtures.js";
import {
  AbortError,
  collect,
  deserializeError,
  formatError,
  MultiError,
  serializeError,
  steps,
  throwOnErr,
  UndoError,
} from "../index.js";
import type { Step } from "../index.js";

const broken = new Error("Broken");
const breaks = (): never => {
  throw broken;
};

/** Each failure as `path: name`, or as `path: text` for one that is a string. */
function summary(result: Result<unknown, MultiError>) {
  return result
    ._unsafeUnwrapErr()
    .failures.map(
      ({ path, error }) =>
        `${path.join(".")}: ${error instanceof Error ? error.name : String(error)}`,
    );
}

test("a step may give a value, a Result or a promise of either, and nothing is undone", async () => {
  const undo = vi.fn();
  const result = await steps(async function* (step) {
    return [
      yield* step("a", () => 1, { undo }),
      yield* step("b", () => ok(2), { undo }),
      yield* step("c", async () => 3),
      yield* step("d", () => okAsync(4)),
      yield* ok(5),
      yield* okAsync(6),
    ];
  });
  expect(result).toEqual(ok([1, 2, 3, 4, 5, 6]));
  expect(undo).not.toHaveBeenCalled();
});

test("a failed undo is reported beside the cause, and stops no other", async () => {
  const release = vi.fn();
  const result = await steps(async function* (step) {
    yield* step("reserve", () => "hold", { undo: release });
    yield* step("charge", () => 1, { undo: () => err(bad("The refund was refused")) });
    yield* step("write", breaks, { expect: [Error], undo: release });
  });
  expect(release).toHaveBeenCalledExactlyOnceWith("hold");
  expect(formatError(result._unsafeUnwrapErr())).toBe(
    [
      "2 errors",
      "├─ write: Broken",
      '└─ charge: Could not undo "charge"',
      "   caused by: The refund was refused",
    ].join("\n"),
  );
});

test("an UndoError names its step, shows its cause in its stack, and crosses the wire", async () => {
  const result = await steps(async function* (step) {
    yield* step("charge", () => 1, { undo: breaks });
    return err("no");
  });
  const error = result._unsafeUnwrapErr().errors[1] as UndoError;
  expect(error).toMatchObject({ data: { step: "charge" }, cause: { cause: broken } });
  expect(error.stack).toContain("Broken");
  expect(UndoError.is(deserializeError(serializeError(error)))).toBe(true);
});

// Each ends the run in its own way, after one step that must be undone.
test.each<[string, (step: Step) => AsyncGenerator<Result<never, unknown>, unknown>, string[]]>([
  [
    "an Err",
    async function* () {
      yield* err("no");
    },
    [": no"],
  ],
  [
    "a ResultAsync",
    async function* () {
      yield* errAsync("no");
    },
    [": no"],
  ],
  [
    "safeUnwrap",
    async function* () {
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- neverthrow 8.0 has no other way
      yield* errAsync("no").safeUnwrap();
    },
    [": no"],
  ],
  [
    "a returned Err",
    async function* () {
      return err(yield* ok("no"));
    },
    [": no"],
  ],
  [
    "a throw",
    async function* () {
      yield* ok(breaks());
    },
    [": UnexpectedError"],
  ],
  [
    "throwOnErr",
    async function* () {
      yield* throwOnErr(() => err("no"))();
    },
    [": no"],
  ],
  [
    "throwOnErr in a step",
    async function* (step) {
      yield* step(
        "b",
        throwOnErr(() => err("no")),
      );
    },
    ["b: no"],
  ],
  [
    "nested paths",
    async function* (step) {
      yield* step("b", () => collect({ x: err("1"), y: err("2") }));
    },
    ["b.x: 1", "b.y: 2"],
  ],
  [
    "a yield without a star",
    async function* () {
      yield ok(1) as never;
    },
    [": UnexpectedError"],
  ],
  [
    "a forgotten step",
    async function* (step) {
      step("b", breaks);
      yield* ok();
    },
    ["b: UnexpectedError"],
  ],
  [
    "a returned step",
    async function* (step) {
      return step(yield* ok("b"), breaks);
    },
    ["b: UnexpectedError"],
  ],
  [
    "a wrong option",
    async function* (step) {
      yield* step("b", breaks, { udno: 1 } as never);
    },
    [": UnexpectedError"],
  ],
])("%s fails the run, which is undone", async (_, rest, failures) => {
  const undo = vi.fn();
  const result = await steps(async function* (step) {
    yield* step("a", () => 1, { undo });
    return yield* rest(step);
  });
  expect(summary(result)).toEqual(failures);
  expect(undo).toHaveBeenCalledOnce();
});

test("a step may be made first and run later, but not inside safeTry", async () => {
  const later = await steps(async function* (step) {
    const [first, second] = [step("a", () => 1), step("b", () => 2)];
    return [yield* second, yield* first];
  });
  expect(later).toEqual(ok([2, 1]));
  const hidden = await steps(async function* (step) {
    const inner = await safeTry(async function* () {
      return ok(yield* step("a", breaks));
    });
    yield* ok(inner);
  });
  expect(hidden._unsafeUnwrapErr().message).toContain('The step "a" never ran');
});

test("a step called from an undo fails that undo, where it would do nothing", async () => {
  const result = await steps(async function* (step) {
    yield* step("charge", () => 1, { undo: () => step("refund", () => 2) });
    return err("no");
  });
  expect(formatError(result._unsafeUnwrapErr())).toContain('The step "refund" cannot run');
});

test("a nested run that succeeded is not undone, and one that failed undoes itself", async () => {
  const undone: string[] = [];
  const nested = (name: string, outcome: Result<void, string>) => () =>
    steps(async function* (step) {
      yield* step("first", () => name, { undo: (value) => undone.push(value) });
      yield* step("second", () => outcome);
    });
  const result = await steps(async function* (step) {
    yield* step("a", nested("a", ok()));
    yield* step("b", nested("b", err("no")));
  });
  expect(summary(result)).toEqual(["b.second: no"]);
  expect(undone).toEqual(["b"]);
});

describe("closing the generator", () => {
  test("finally runs before the undos, catch never does, and a throw there is reported", async () => {
    const log: string[] = [];
    const result = await steps(async function* (step) {
      try {
        yield* step("a", () => 1, { undo: () => err(log.push("undo")) });
        yield* step("b", breaks);
      } catch {
        log.push("catch");
      } finally {
        log.push(await Promise.resolve("finally"));
        breaks();
      }
    });
    expect(log).toEqual(["finally", "undo"]);
    expect(summary(result)).toEqual(["b: UnexpectedError", ": UnexpectedError", "a: UndoError"]);
  });

  test("no step runs in finally, an Err there is reported, and outer blocks still run", async () => {
    const [cleanUp, outermost] = [vi.fn(), vi.fn()];
    const result = await steps(async function* (step) {
      try {
        try {
          try {
            yield* errAsync("first");
          } finally {
            yield* step("clean up", cleanUp);
          }
        } finally {
          yield* errAsync("second");
        }
      } finally {
        outermost();
      }
    });
    expect(summary(result)).toEqual([": first", ": second"]);
    expect(cleanUp).not.toHaveBeenCalled();
    expect(outermost).toHaveBeenCalledOnce();
  });

  test("a step in finally runs after a throw, which the run cannot see yet, and is undone", async () => {
    const undo = vi.fn();
    const result = await steps(async function* (step) {
      try {
        breaks();
      } finally {
        yield* step("clean up", () => 1, { undo });
      }
    });
    expect(summary(result)).toEqual([": UnexpectedError"]);
    expect(undo).toHaveBeenCalledOnce();
  });
});

describe("a signal", () => {
  test("that has fired refuses the first step, after the code before it", async () => {
    const [before, fn] = [vi.fn(), vi.fn()];
    const result = await steps(
      async function* (step) {
        before();
        yield* step("a", fn);
      },
      { signal: AbortSignal.abort("enough") },
    );
    expect(result._unsafeUnwrapErr().failures).toEqual([
      at(new AbortError({ cause: "enough" }), "a"),
    ]);
    expect(before).toHaveBeenCalledOnce();
    expect(fn).not.toHaveBeenCalled();
  });

  const withFailures = (cause: unknown) =>
    Object.assign(new AbortError({ cause }), { errors: [MultiError.from(["lost"])] });

  test.each<[string, (signal: AbortSignal) => unknown, string]>([
    ["throws the reason", (signal) => signal.throwIfAborted(), "a: AbortError"],
    ["returns the reason", (signal) => err(signal.reason), "a: AbortError"],
    ["rejects as Node's APIs do", (signal) => sleep(60_000, 0, { signal }), "a: AbortError"],
    ["fails by itself", () => err("own"), "a: own"],
    [
      "wraps the reason",
      ({ reason: cause }) => err(new RangeError("", { cause })),
      "a: RangeError",
    ],
    ["succeeds", () => 1, "b: AbortError"],
  ])("that fires under a step which %s", async (_, fn, failure) => {
    const controller = new AbortController();
    const { signal } = controller;
    const undo = vi.fn();
    const result = await steps(
      async function* (step) {
        yield* step("a", (given) => (controller.abort(broken), fn(given.signal)), { undo });
        yield* step("b", breaks);
      },
      { signal },
    );
    expect(summary(result)).toEqual([failure]);
    expect(undo).toHaveBeenCalledTimes(failure.startsWith("b") ? 1 : 0);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("leaves an AbortError that holds other failures as it is", async () => {
    const controller = new AbortController();
    const error = withFailures(broken);
    const result = await steps(
      async function* (step) {
        yield* step("a", () => (controller.abort(broken), err(error)));
      },
      { signal: controller.signal },
    );
    expect(result._unsafeUnwrapErr().errors[0]).toBe(error);
  });

  test("that fires under the last step lets the run succeed", async () => {
    const controller = new AbortController();
    const result = await steps(
      async function* (step) {
        return yield* step("a", () => (controller.abort(), 1));
      },
      { signal: controller.signal },
    );
    expect(result).toEqual(ok(1));
  });

  test("is given to steps even if the run has none", async () => {
    const result = await steps(async function* (step) {
      return yield* step("a", ({ signal }) => signal instanceof AbortSignal && !signal.aborted);
    });
    expect(result).toEqual(ok(true));
  });
});

test("a throw while the generator is being made is a failure", async () => {
  expect(summary(await steps(breaks))).toEqual([": UnexpectedError"]);
});

test("misuse throws at once", () => {
  async function* body() {
    yield* ok();
  }
  expect(() => steps(body() as never)).toThrow("Expected body to be a function");
  expect(() => steps((async () => breaks()) as never)).toThrow("write async function*");
  expect(() => steps((() => [].values()) as never)).toThrow("write async function*");
  expect(() => steps(body, { singal: 1 } as never)).toThrow('Did you mean "signal"?');
  expect(() => steps(body, { signal: 1 } as never)).toThrow("to be an AbortSignal");
});
