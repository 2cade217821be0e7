import { orThrow } from "@muster/result";
import { ok } from "neverthrow";
import { expect, test } from "vitest";
import { errorOf, placesOf } from "../../../test/results.js";
import { defineHost, pluginRef } from "../../index.js";

const start = (): void => undefined;

test("copies of a plugin with once do not clash", async () => {
  const host = defineHost("site");
  for (const value of [1, 2]) host.register("log", { once: true, start: () => value });
  expect(orThrow(await host.start()).get(pluginRef("log"))).toEqual(ok(1));
  host.register("log", { start });
  expect(placesOf(await host.check())).toEqual(["log DuplicateKeyError"]);
});

test("the clash in a global host that two copies define suggests once", async () => {
  const copies = [1, 2].map(() => defineHost("defined-twice", { global: true }));
  for (const host of copies) host.register("log", { start });
  const checked = await defineHost("defined-twice", { global: true }).check();
  expect(errorOf(checked).errors[0]?.help).toContain("`once: true`");
});
