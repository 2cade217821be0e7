import { Cause, Effect, Exit, Fiber, Layer, Schema } from "effect";
import { ClusterWorkflowEngine } from "effect/cluster";
import { Workflow, WorkflowEngine } from "effect/workflow";
import { expect, vi } from "vitest";
import { cells, claims } from "./comparison-page.js";
import { stubborn } from "./comparison-probes.js";

const { flip, runPromise, runSync } = Effect;

/** A step that is undone unless its scope succeeds. */
const step = (work: Effect.Effect<unknown>, undo: () => unknown) =>
  Effect.acquireRelease(work, (_value, exit) =>
    Exit.isSuccess(exit) ? Effect.void : Effect.sync(undo),
  );

cells(
  "Effect",
  {
    "A step fails: Finalizers run in reverse"() {
      const undone: string[] = [];
      const done = Effect.forEach(["a", "b"], (name) => step(Effect.void, () => undone.push(name)));
      expect(runSync(flip(Effect.scoped(Effect.andThen(done, Effect.fail("c")))))).toBe("c");
      expect(undone).toEqual(["b", "a"]);
    },
    "Undoing fails too: Both are reported, unnamed"() {
      const charge = Effect.acquireRelease(Effect.void, () => Effect.orDie(Effect.fail("refund")));
      const order = Effect.scoped(Effect.andThen(charge, Effect.fail("write")));
      const { reasons } = runSync(flip(Effect.sandbox(order)));
      expect(reasons).toMatchObject([{ defect: "write" }, { defect: "refund" }]);
    },
    async "Cancelled mid-step: The same, with `acquireRelease`"() {
      const [{ job, finish }, undo] = [stubborn(), vi.fn()];
      const order = Effect.andThen(step(Effect.promise(job), undo), Effect.never);
      const interrupted = runPromise(Fiber.interrupt(Effect.runFork(Effect.scoped(order))));
      expect(undo).not.toHaveBeenCalled();
      await finish();
      await interrupted;
      expect(undo).toHaveBeenCalledOnce();
    },
    async "Cancelling nested work: Automatic"() {
      const interrupted = vi.fn<() => void>();
      const child = Effect.onInterrupt(Effect.never, () => Effect.sync(interrupted));
      const parent = Effect.andThen(
        Effect.forkChild(child, { startImmediately: true }),
        Effect.never,
      );
      await runPromise(Fiber.interrupt(Effect.runFork(parent)));
      expect(interrupted).toHaveBeenCalledOnce();
    },
    async "Success just after a timeout: Discarded"() {
      // Even when the work may not be interrupted, and so is awaited.
      const charged = vi.fn();
      const work = Effect.uninterruptible(Effect.andThen(Effect.sleep(20), Effect.sync(charged)));
      const failure = await runPromise(flip(Effect.timeout(work, 1)));
      expect(Cause.isTimeoutError(failure)).toBe(true);
      expect(charged).toHaveBeenCalledOnce();
    },
  },
  "Undo and cancelling",
);

claims({
  async "So are workflows"() {
    const refund = vi.fn<() => void>();
    const Order = Workflow.make("Order", {
      payload: { id: Schema.String },
      error: Schema.String,
      idempotencyKey: ({ id }) => id,
    });
    const charge = Workflow.withCompensation(Effect.void, () => Effect.sync(refund));
    const worker = Order.toLayer(() => Effect.andThen(charge, Effect.fail("write")));
    const engine = Layer.provideMerge(worker, WorkflowEngine.layerMemory);
    expect(await runPromise(flip(Effect.provide(Order.execute({ id: "1" }), engine)))).toBe(
      "write",
    );
    expect(refund).toHaveBeenCalledOnce();
    // The engine that stores its progress needs a database, and is not run here.
    expect(Layer.isLayer(ClusterWorkflowEngine.layer)).toBe(true);
  },
});
