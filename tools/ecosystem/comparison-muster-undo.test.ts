import { once } from "node:events";
import { steps, UndoError } from "@muster/result";
import { asyncStrategy, timeout } from "@muster/strategy";
import { err, ok } from "neverthrow";
import { expect, vi } from "vitest";
import { cells } from "./comparison-page.js";
import { stubborn } from "./comparison-probes.js";

cells(
  "Muster",
  {
    async "A step fails: `steps` undoes in reverse"() {
      const undone: string[] = [];
      const order = await steps(async function* (step) {
        for (const name of ["a", "b"])
          yield* step(name, () => 1, { undo: () => undone.push(name) });
        yield* step("c", () => err("Down"));
      });
      expect([order.isErr(), undone]).toEqual([true, ["b", "a"]]);
    },
    async "Undoing fails too: Both are reported, by step"() {
      const order = await steps(async function* (step) {
        yield* step("charge", () => 1, { undo: () => err("Refused") });
        yield* step("write", () => err("Down"));
      });
      expect(order._unsafeUnwrapErr().failures).toMatchObject([
        { path: ["write"], error: "Down" },
        { path: ["charge"], error: expect.any(UndoError) },
      ]);
    },
    async "Cancelled mid-step: Awaited, then undone"() {
      const [{ job, finish }, undo, controller] = [stubborn(), vi.fn(), new AbortController()];
      const charge = vi.fn(() => job(controller.signal));
      const order = steps(
        async function* (step) {
          yield* step("charge", charge, { undo });
          yield* step("write", () => 1);
        },
        { signal: controller.signal },
      );
      await vi.waitUntil(() => charge.mock.calls.length > 0, 60_000);
      controller.abort();
      expect(undo).not.toHaveBeenCalled();
      await finish();
      expect((await order).isErr()).toBe(true);
      expect(undo).toHaveBeenCalledOnce();
    },
    async "Cancelling nested work: You pass the signal"() {
      const cancelled = async (passesSignal: boolean) => {
        const { job, finish } = stubborn();
        const inner = asyncStrategy("inner", (n: number, { signal }) =>
          job(signal).then(() => ok(n)),
        );
        const outer = asyncStrategy("outer", (n: number, { signal }) =>
          inner.run(n, passesSignal ? { signal } : {}),
        );
        expect((await timeout(outer, 1).run(0)).isErr()).toBe(true);
        return (await finish()).wasAborted;
      };
      expect([await cancelled(true), await cancelled(false)]).toEqual([true, false]);
    },
    async "Success just after a timeout: Kept within `graceMs`"() {
      const late = asyncStrategy("late", (n: number, { signal }) =>
        once(signal, "abort").then(() => ok(n)),
      );
      expect(await timeout(late, 1, { graceMs: 60_000 }).run(5)).toEqual(ok(5));
      expect((await timeout(late, 1).run(5)).isErr()).toBe(true);
    },
  },
  "Undo and cancelling",
);
