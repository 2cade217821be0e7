import { Data, Effect, Result, Schema, Stream } from "effect";
import { expect, vi } from "vitest";
import { cells, claims } from "./comparison-page.js";
import { overlap } from "./comparison-probes.js";

const { runPromise, runSync } = Effect;

cells(
  "Effect",
  {
    'Several things fail: All, each under its key, with `mode: "result"`'() {
      const parts = { a: Effect.fail("a"), b: Effect.fail("b") };
      const all = runSync(Effect.all(parts, { mode: "result" }));
      expect(all).toEqual({ a: Result.fail("a"), b: Result.fail("b") });
    },
    async "One of them rejects: One more failure through `tryPromise`"() {
      const cause = new Error("b");
      const b = Effect.tryPromise({ try: () => Promise.reject(cause), catch: (error) => error });
      const all = await runPromise(Effect.all([Effect.fail("a"), b], { mode: "result" }));
      expect(all).toEqual([Result.fail("a"), Result.fail(cause)]);
    },
    async "Limit on jobs at once: `concurrency`"() {
      const probe = overlap();
      await runPromise(
        Effect.forEach([1, 2, 3], () => Effect.promise(probe.job), { concurrency: 2 }),
      );
      expect(probe.most).toBe(2);
    },
    "Error classes: `Data.TaggedError`"() {
      class Missing extends Data.TaggedError("Missing")<{ id: number }> {}
      expect(new Missing({ id: 7 })).toBeInstanceOf(Error);
      expect(new Missing({ id: 7 })).toMatchObject({ _tag: "Missing", id: 7 });
    },
    "Errors back from JSON: With a `Schema`"() {
      class Missing extends Schema.TaggedError<Missing>()("Missing", { id: Schema.Number }) {}
      const json = JSON.stringify(Schema.encodeSync(Missing)(new Missing({ id: 7 })));
      const revived = Schema.decodeUnknownSync(Missing)(JSON.parse(json));
      expect(revived).toBeInstanceOf(Missing);
      expect(revived.id).toBe(7);
    },
  },
  "Errors",
);

claims({
  async "streams, schemas and tracing are built in"() {
    const doubled = Stream.map(Stream.make(1, 2), (n) => 2 * n);
    expect(await runPromise(Stream.runCollect(doubled))).toEqual([2, 4]);
    expect([1, "1"].map(Schema.is(Schema.Number))).toEqual([true, false]);
    expect(runSync(Effect.withSpan(Effect.currentSpan, "load")).name).toBe("load");
  },
  "an effect does nothing until Effect's runtime runs it"() {
    const work = vi.fn();
    const effect = Effect.sync(work);
    expect(work).not.toHaveBeenCalled();
    runSync(effect);
    expect(work).toHaveBeenCalledOnce();
  },
});
