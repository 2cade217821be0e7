import type { Result } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import {
  defineHost,
  definePlugin,
  defineRegistry,
  pluginRef,
  type App,
  type MissingPluginError,
  type PluginRef,
  type Registry,
} from "../../index.js";

const host = defineHost("site");
const formats = defineRegistry<string, { page: number }>("formats");
type Formats = Registry<string, { page: number }>;
const entries = [formats.defineEntry("pdf", () => "pdf")];
const db = pluginRef<number>("db");

test("start is optional only beside entries", () => {
  expectTypeOf(host.register("a", { entries })).toEqualTypeOf<PluginRef<undefined>>();
  expectTypeOf(host.register("a", definePlugin({ entries }))).toEqualTypeOf<PluginRef<undefined>>();
  expectTypeOf(host.register("a", { entries, start: () => 1 })).toEqualTypeOf<PluginRef<number>>();
  expectTypeOf(definePlugin<number>({ start: () => 1 }).start).returns.toEqualTypeOf<number>();
  // @ts-expect-error -- neither
  host.register("a", { description: "Nothing" });
  // @ts-expect-error -- neither
  definePlugin({});
  // @ts-expect-error -- not from defineEntry
  definePlugin({ entries: [formats.register("csv", () => "csv")] });
});

test("prepare has the registries among the needs, and no needs without one", () => {
  host.register("a", {
    needs: { formats, db },
    prepare({ needs }) {
      expectTypeOf(needs).toEqualTypeOf<{ formats: Formats }>();
      return needs.formats.keys();
    },
    start({ needs, prepared }) {
      expectTypeOf(needs).toEqualTypeOf<{ formats: Formats; db: number }>();
      expectTypeOf(prepared).toEqualTypeOf<string[]>();
    },
  });
  definePlugin({ entries, needs: { formats }, prepare: ({ needs }) => needs.formats.check() });
  host.register("a", {
    needs: { db },
    prepare: (context) => expectTypeOf(context).not.toHaveProperty("needs"),
    start() {},
  });
});

test("app.get gives a registry its own type", () => {
  const app = {} as App;
  expectTypeOf(app.get(formats)).toEqualTypeOf<Result<Formats, MissingPluginError>>();
});
