import type { AbortError, MultiError, UnexpectedError, ValidationError } from "@muster/result";
import { err, ok, okAsync, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import * as muster from "../index.js";
import { defineHost, pluginRef, type App, type Host, type PluginRef } from "../index.js";

interface Pool {
  query(sql: string): string[];
}
declare const pool: Pool;
declare const app: App;
const host = defineHost("shop");

test("a handle carries what start gives, without its promise or Result", () => {
  const handles = [
    host.register("a", { start: () => pool }),
    host.register("b", { start: async () => pool }),
    host.register("c", { start: () => okAsync(pool) }),
    host.register("d", { start: async () => (Math.random() ? ok(pool) : err("no")) }),
    host.register("e", { start: async () => (Math.random() ? pool : err("no")) }),
  ] as const;
  type Handle = PluginRef<Pool>;
  expectTypeOf(handles).toEqualTypeOf<readonly [Handle, Handle, Handle, Handle, Handle]>();
  expectTypeOf(host.register("f", { start: () => ({ value: 1 }) })).toEqualTypeOf<
    PluginRef<{ value: number }>
  >();
});

test("needs and options are typed from the definition", () => {
  const db = host.register("db", { start: () => pool });
  host.register("http", {
    options: z.object({ port: z.number().default(80) }),
    needs: {
      db,
      name: pluginRef<string>("name"),
      metrics: pluginRef<number>("metrics", { optional: true }),
      maybe: pluginRef<number>("maybe", { optional: Math.random() > 0.5 }),
      untyped: pluginRef("untyped"),
    },
    start({ needs, options }) {
      expectTypeOf(options).toEqualTypeOf<{ port: number }>();
      expectTypeOf(needs).toEqualTypeOf<{
        db: Pool;
        name: string;
        metrics: number | undefined;
        maybe: number | undefined;
        untyped: unknown;
      }>();
    },
  });
  host.register("bare", {
    start({ needs, options }) {
      expectTypeOf(options).toEqualTypeOf<muster.NoOptions>();
      expectTypeOf(needs).not.toHaveProperty("db");
    },
  });
  // @ts-expect-error -- a name is not a reference
  host.register("a", { needs: { db: "db" }, start: () => 1 });
  // @ts-expect-error -- a list has no names to receive them by
  host.register("a", { needs: [db], start: () => 1 });
  // @ts-expect-error -- not a schema
  host.register("a", { options: { port: 80 }, start: () => 1 });
});

test("get gives the handle's value", () => {
  expectTypeOf(app.get(pluginRef<Pool>("db"))).toEqualTypeOf<
    Result<Pool, muster.MissingPluginError>
  >();
  // @ts-expect-error -- a name says nothing of the type
  app.get("db");
});

test("check, start and stop have only the errors that they can give", () => {
  type Checked =
    | muster.LoadError
    | muster.DuplicateKeyError
    | muster.UnknownKeyError
    | ValidationError
    | UnexpectedError
    | muster.MissingPluginError
    | muster.CycleError
    | AbortError;
  expectTypeOf(host.check()).toEqualTypeOf<ResultAsync<string[], MultiError<Checked>>>();
  expectTypeOf(host.start()).toEqualTypeOf<
    ResultAsync<App, MultiError<Checked | muster.StartError | muster.StopError>>
  >();
  expectTypeOf(app.stop()).toEqualTypeOf<ResultAsync<void, MultiError<muster.StopError>>>();
  expectTypeOf(app).toExtend<AsyncDisposable>();
});

test("config takes layers typed by an interface, and absent ones", () => {
  interface Settings {
    db: { url: string };
  }
  const settings: Settings = { db: { url: "" } };
  host.start({ config: settings });
  host.start({ config: [settings, undefined, { db: false }] });
  // @ts-expect-error -- a file's name is no layer
  host.start({ config: "config.json" });
});

test("generic code can register and get", () => {
  function wrap<T>(inner: PluginRef<T>): Result<T[], Error> {
    return app.get(
      host.register("outer", { needs: { inner }, start: ({ needs }): T[] => [needs.inner] }),
    );
  }
  expectTypeOf(wrap(pluginRef<Pool>("db"))).toEqualTypeOf<Result<Pool[], Error>>();
});

test("only our functions make a Host or an App", () => {
  expectTypeOf<Omit<Host, "~muster">>().not.toExtend<Host>();
  expectTypeOf<Omit<App, "~muster">>().not.toExtend<App>();
});
