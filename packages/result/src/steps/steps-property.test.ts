import fc from "fast-check";
import { err, ok } from "neverthrow";
import { expect, test } from "vitest";
import { AbortError, steps, throwOnErr, UndoError, UnexpectedError } from "../index.js";

const FAILING = ["err", "throw", "throwOnErr"] as const;

/** How a step or an undo ends, after how many turns, and whether it fires the signal first. */
const action = (successWeight: number) =>
  fc.record({
    ends: fc.oneof(
      { arbitrary: fc.constantFrom("value", "ok"), weight: successWeight },
      fc.constantFrom(...FAILING),
    ),
    turns: fc.nat(3),
    aborts: fc.nat(11).map((n) => n === 11),
    obeysSignal: fc.boolean(),
  });
type Action = ReturnType<typeof action> extends fc.Arbitrary<infer A> ? A : never;

const plan = fc.record({
  list: fc.array(fc.record({ run: action(6), undo: fc.option(action(2), { nil: undefined }) }), {
    maxLength: 8,
  }),
  ending: action(3),
  finallyThrows: fc.boolean(),
});

/** The label of the action that an error came from. */
function labelOf(error: unknown): unknown {
  if (AbortError.is(error)) return "abort";
  return UndoError.is(error) || UnexpectedError.is(error) ? labelOf(error.cause) : error;
}

test("each finished step is undone once, last first, and each failure is reported once", async () => {
  const property = fc.asyncProperty(plan, async ({ list, ending, finallyThrows }) => {
    const controller = new AbortController();
    const { signal } = controller;
    // What really happened, as the steps and the undos record it themselves.
    const finished: string[] = [];
    const undone: string[] = [];
    const failures: [path: string, label: string][] = [];
    let running = 0;
    let mostRunning = 0;
    let lateStarts = 0;

    function end({ ends, aborts, obeysSignal }: Action, path: string, label: string) {
      if (aborts) controller.abort();
      if (obeysSignal && signal.aborted && label.startsWith("run")) {
        failures.push([path, "abort"]);
        signal.throwIfAborted();
      }
      if (ends === "value" || ends === "ok") {
        if (label.startsWith("run")) finished.push(path);
        return ends === "ok" ? ok(path) : path;
      }
      failures.push([path, label]);
      if (ends === "throw") throw label;
      return ends === "err" ? err(label) : throwOnErr(() => err(label))();
    }

    function act(action: Action, path: string, label: string) {
      mostRunning = Math.max(mostRunning, running + 1);
      if (action.turns === 0) return end(action, path, label);
      running++;
      return (async () => {
        for (let turn = 0; turn < action.turns; turn++) await Promise.resolve();
        running--;
        return end(action, path, label);
      })();
    }

    const result = await steps(
      async function* (step) {
        let isEarly = true;
        try {
          for (const [index, { run, undo }] of list.entries()) {
            const name = String(index);
            if (signal.aborted) failures.push([name, "abort"]);
            const fn = () => {
              if (failures.length > 0) lateStarts++;
              return act(run, name, `run ${name}`);
            };
            yield* step(name, fn, {
              undo: undo && ((value) => (undone.push(value), act(undo, name, `undo ${name}`))),
            });
          }
          isEarly = false;
        } finally {
          if (isEarly && finallyThrows) end({ ...ending, ends: "throw" }, "", "finally");
        }
        return act(ending, "", "ending");
      },
      { signal },
    );

    const undoable = finished.filter((name) => list[Number(name)]?.undo);
    expect(undone).toEqual(failures.length > 0 ? undoable.reverse() : []);
    const reported = result.isErr() ? result.error.failures : [];
    expect(reported.map(({ path, error }) => [path.join(), labelOf(error)])).toEqual(failures);
    expect({ running, mostRunning, lateStarts }).toEqual({
      running: 0,
      mostRunning: expect.toBeOneOf([0, 1]) as number,
      lateStarts: 0,
    });
  });
  await fc.assert(property, { numRuns: 1000 });
});
