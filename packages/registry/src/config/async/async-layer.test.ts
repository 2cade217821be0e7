import { UnexpectedError } from "@muster/result";
import { err, ok, okAsync } from "neverthrow";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { allTextOf, optionsFrom, sourcesOf } from "../../../test/config.js";
import { errorOf, placesOf } from "../../../test/results.js";
import { hang } from "../../../test/time.js";
import { defineHost } from "../../host/define-host.js";
import { definePlugin } from "../../host/defining/define-plugin.js";
import { namedLayer } from "../named/named-layer.js";
import { envLayer } from "../variables/env-layer.js";
import { asyncLayer } from "./async-layer.js";

const schema = z.object({ port: z.number() });
const values = { db: { port: 1 } };

test.each<[string, () => object]>([
  ["plain data", () => values],
  ["a promise", () => Promise.resolve(values)],
  ["a Result", () => ok(values)],
  ["a ResultAsync", () => okAsync(values)],
  ["an envLayer", () => Promise.resolve(envLayer("S", { S__DB__PORT: "1" }))],
])("read may give %s", async (_, read) => {
  expect((await optionsFrom(schema, asyncLayer("vault", read)))._unsafeUnwrap()).toEqual({
    port: 1,
  });
});

test("its name is the source of its values, unless namedLayer gives another", async () => {
  const layer = asyncLayer("vault", () => ({ db: { port: "x" } }));
  expect(sourcesOf(await optionsFrom(schema, layer))).toEqual(["db.port [vault]"]);
  expect(sourcesOf(await optionsFrom(schema, namedLayer("a", layer)))).toEqual(["db.port [a]"]);
});

test("read runs once in each check, even one that imports plugins", async () => {
  const read = vi.fn(() => ({ pdf: true }));
  const plugins = { pdf: () => Promise.resolve({ default: definePlugin({ start() {} }) }) };
  const options = { config: asyncLayer("vault", read), plugins };
  const host = defineHost("shop");
  expect(read).not.toHaveBeenCalled();
  expect((await host.check(options))._unsafeUnwrap()).toEqual(["pdf"]);
  expect((await host.check(options)).isOk()).toBe(true);
  expect(read).toHaveBeenCalledTimes(2);
});

test.each<[string, () => unknown]>([
  ["throws", () => new URL("")],
  ["rejects", () => Promise.reject(new Error("down"))],
  ["gives an Err", () => err("down")],
  ["gives nothing", () => undefined],
  ["gives null", () => ok(null)],
])("a read that %s is one failure, and options go unchecked", async (_, read) => {
  const result = await optionsFrom(schema, asyncLayer("vault", read as () => object));
  expect(errorOf(result).failures).toMatchObject([
    { path: [], source: "vault", error: { name: "UnexpectedError" } },
  ]);
});

test("what is no layer is one failure too", async () => {
  expect(
    sourcesOf(
      await optionsFrom(
        schema,
        asyncLayer("vault", () => [values]),
      ),
    ),
  ).toEqual(["[vault]"]);
});

test("the cause is kept, unless it is or wraps a SyntaxError", async () => {
  const failWith = (cause: Error) =>
    optionsFrom(
      schema,
      asyncLayer("vault", () => Promise.reject(cause)),
    );
  const down = new Error("down");
  expect(errorOf(await failWith(down)).errors[0]?.cause).toBe(down);
  const cause = new SyntaxError('"hunter2" is not valid JSON');
  const alias = new ReferenceError("Unresolved alias (the anchor must be set first): hunter2");
  for (const thrown of [
    cause,
    alias,
    new UnexpectedError({ cause }),
    new AggregateError([cause]),
  ]) {
    const text = allTextOf(await failWith(thrown));
    expect(text).toContain("could not be parsed");
    expect(text).not.toContain("hunter2");
  }
});

test("the signal fires at the deadline and at an abort, and an early abort reads nothing", async () => {
  const signals: AbortSignal[] = [];
  const config = asyncLayer("vault", ({ signal }) => (signals.push(signal), hang()));
  const host = defineHost("shop");
  expect(errorOf(await host.check({ config, timeoutMs: 5 })).failures).toMatchObject([
    { source: "vault", error: { name: "UnexpectedError", cause: { name: "TimeoutError" } } },
  ]);
  const controller = new AbortController();
  const checking = host.check({ config, signal: controller.signal });
  controller.abort("stop");
  expect(placesOf(await checking)).toEqual(["AbortError"]);
  expect(placesOf(await host.check({ config, signal: controller.signal }))).toEqual(["AbortError"]);
  expect(signals).toMatchObject([{ reason: { name: "TimeoutError" } }, { reason: "stop" }]);
});

test("misuse throws at once", () => {
  expect(() => asyncLayer("", () => ({}))).toThrow("name to be a non-empty string");
  expect(() => asyncLayer("vault", Promise.resolve({}) as never)).toThrow("read to be a function");
});
