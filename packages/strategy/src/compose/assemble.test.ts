import { orThrow } from "@muster/result";
import { expect, it, vi } from "vitest";
import { bad, Down, good } from "../../test/actors.js";
import { compose } from "../index.js";

const members = { a: bad("a"), b: good("b") };

it("tells onStateChange of each breaker in the spec, whatever that throws", async () => {
  const onStateChange = vi.fn((_change: unknown) => {
    throw new Error("boom");
  });
  const circuitBreaker = { failures: 1 };
  const spec = { fallback: [{ use: "a", name: "eu", circuitBreaker }, "b"], circuitBreaker };
  const composed = orThrow(compose(spec, members, { onStateChange }));
  const [inner, outer] = composed.circuits.map(({ circuit }) => circuit);
  expect((await composed.run(1)).isOk()).toBe(true);
  outer!.isolate();
  expect(onStateChange.mock.calls.flat()).toEqual([
    { strategy: "eu", circuit: inner, from: "closed", to: "open", error: new Down({ who: "a" }) },
    { strategy: "fallback", circuit: outer, from: "closed", to: "open" },
  ]);
});

it("refuses an onStateChange that is no function", () => {
  expect(() => compose("a", members, { onStateChange: 1 as never })).toThrow(TypeError);
});
