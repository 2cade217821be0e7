import { toProblem, ValidationError } from "@muster/result";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { errorOf, placesOf } from "../../test/results.js";
import { defineHost } from "../host/define-host.js";
import { standIn } from "../host/defining/stand-in.js";

function shop() {
  const [host, start] = [defineHost("shop"), vi.fn()];
  const [b, a] = ["b", "a"].map((name) => host.register(name, { options: z.object({}), start }));
  return { host, start, a, b };
}
const config = { b: { misspelt: 1 }, a: { misspelt: 1 } };

test("onWarning gets each warning in order of plugin, and the host starts even if it throws", async () => {
  const { host, start } = shop();
  const onWarning = vi.fn(() => Promise.reject(new Error("no")));
  expect((await host.start({ config, onWarning })).isOk()).toBe(true);
  expect(start).toHaveBeenCalledTimes(2);
  expect(onWarning.mock.calls).toEqual(
    ["a", "b"].map((name) => [{ path: [name, "misspelt"], error: expect.any(ValidationError) }]),
  );
});

test("strict puts them in the report instead, hidden from clients, and nothing starts", async () => {
  const { host, start } = shop();
  const onWarning = vi.fn();
  const started = await host.start({ config, onWarning, strict: true });
  expect(placesOf(started)).toEqual(["a.misspelt ValidationError", "b.misspelt ValidationError"]);
  expect(JSON.stringify(toProblem(errorOf(started)))).not.toContain("misspelt");
  expect(start).not.toHaveBeenCalled();
  expect(onWarning).not.toHaveBeenCalled();
});

test("a plugin that is off, left out or replaced has no warnings", async () => {
  const { host, a } = shop();
  const replace = a && [standIn(a, undefined)];
  expect((await host.check({ config: [config, { b: false }], replace, strict: true })).isOk()).toBe(
    true,
  );
  expect((await host.check({ config, only: [], strict: true })).isOk()).toBe(true);
});

test("misuse throws at once", () => {
  expect(() => shop().host.check({ strict: "yes" as never })).toThrow("strict to be true or false");
  expect(() => shop().host.check({ onWarning: console as never })).toThrow(
    "onWarning to be a function",
  );
});
