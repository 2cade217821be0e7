import { collect, MultiError, toProblem, ValidationError } from "@muster/result";
import { err, okAsync } from "neverthrow";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { sourcesOf } from "../../../test/config.js";
import { errorOf, placesOf } from "../../../test/results.js";
import { finish, hang, listenersOn, sleep, useFakeTime } from "../../../test/time.js";
import { defineRegistry } from "../../registry/define-registry.js";
import { namedLayer } from "../../config/named/named-layer.js";
import { defineHost } from "../define-host.js";

useFakeTime();

test("start receives what prepare made of the checked options, and a dry run runs it too", async () => {
  const host = defineHost("shop");
  const prepare = vi.fn(({ options }: { options: { size: number } }) => okAsync(options.size * 2));
  const options = z.object({ size: z.number().default(2) });
  const db = host.register("db", { options, prepare, start: ({ prepared }) => prepared });
  expect((await host.check())._unsafeUnwrap()).toEqual(["db"]);
  expect(prepare).toHaveBeenCalledOnce();
  expect((await host.start())._unsafeUnwrap().get(db)._unsafeUnwrap()).toBe(4);
});

test("it runs without a schema, but not after bad options or for a plugin that is off", async () => {
  const host = defineHost("shop");
  const seen: unknown[] = [];
  for (const name of ["bare", "bad", "off"]) {
    host.register(name, { prepare: ({ options }) => seen.push([name, options]), start() {} });
  }
  const checked = await host.check({ config: { bad: { x: 1 }, off: false } });
  expect(placesOf(checked)).toEqual(["bad.x ValidationError"]);
  expect(seen).toEqual([["bare", {}]]);
});

test("its failures join the one report, and only what is no CheckError is wrapped", async () => {
  const host = defineHost("shop");
  const transports = defineRegistry("transports");
  const thrown = new Error("ENOENT");
  const start = vi.fn();
  host.register("mail", {
    options: z.object({ transport: z.unknown(), rules: z.string() }),
    prepare: ({ options }) =>
      collect({
        transport: transports.checkConfig(options.transport),
        rules: err(new MultiError([{ path: [], error: "bad", source: "rules.txt" }])),
      }),
    start,
  });
  host.register("pages", { optional: true, prepare: () => Promise.reject(thrown), start });
  const config = namedLayer("shop.json", { mail: { transport: { type: "x" }, rules: "r" }, z: {} });
  const started = await host.start({ config });
  expect(placesOf(started)).toEqual([
    "mail.transport.type UnknownKeyError",
    "mail.rules UnexpectedError",
    "pages UnexpectedError",
    "z UnknownKeyError",
  ]);
  expect(sourcesOf(started).slice(0, 2)).toEqual([
    "mail.transport.type [shop.json]",
    "mail.rules [shop.json > rules.txt]",
  ]);
  expect(errorOf(started).errors[2]?.cause).toBe(thrown);
  expect(start).not.toHaveBeenCalled();
});

test("an error of the user's is hidden from clients in the report only", async () => {
  const host = defineHost("shop");
  const error = new ValidationError({ message: "No such table" });
  host.register("db", { prepare: () => err(error), start() {} });
  expect(JSON.stringify(toProblem(errorOf(await host.check())))).not.toContain("table");
  expect(JSON.stringify(toProblem(error))).toContain("table");
});

test("at the plugin's deadline its signal fires, and the report says so", async () => {
  const host = defineHost("shop");
  const signals: AbortSignal[] = [];
  const prepare = ({ signal }: { signal: AbortSignal }) => (signals.push(signal), sleep(50));
  host.register("quick", { prepare, start() {} });
  host.register("slow", { timeoutMs: 20, prepare, start() {} });
  const checked = await finish(host.check());
  expect(errorOf(checked).failures).toMatchObject([
    { path: ["slow"], error: { name: "UnexpectedError", cause: { data: { ms: 20 } } } },
  ]);
  expect(signals.map(({ aborted }) => aborted)).toEqual([false, true]);
});

test("an abort reaches it, is reported once, and leaves no listener", async () => {
  const host = defineHost("shop");
  const controller = new AbortController();
  let seen: AbortSignal | undefined;
  host.register("db", { prepare: ({ signal }) => ((seen = signal), hang()), start() {} });
  setTimeout(() => controller.abort("enough"), 5);
  expect(placesOf(await finish(host.start({ signal: controller.signal })))).toEqual(["AbortError"]);
  expect(seen?.reason).toBe("enough");
  expect(listenersOn(controller.signal)).toBe(0);
});
