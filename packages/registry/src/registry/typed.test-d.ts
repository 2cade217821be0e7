import type { Result, ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import {
  defineHost,
  defineRegistry,
  type ConfigOf,
  type Entry,
  type PluginEntry,
  type Registry,
} from "../index.js";

interface Format {
  extension: string;
}
interface Html extends Format {
  title: string;
}
interface Pdf extends Format {
  pages: number;
}
type ErrorOf<R> = R extends { error: infer E } ? E : never;
declare const makeHtml: () => Html;
declare const makePdf: () => Promise<Pdf>;
declare const someKey: string;

const formats = defineRegistry<Format>("formats");
const entries = {
  html: formats.register("html", {
    aliases: ["web"],
    options: z.strictObject({ title: z.string() }),
    create: makeHtml,
  }),
  pdf: formats.defineEntry("pdf", {
    options: z.strictObject({ paper: z.enum(["a4", "letter"]).default("a4") }),
    createAsync: makePdf,
  }),
  seven: formats.register(7, makeHtml),
  unnamed: formats.register(someKey, makeHtml),
  patterned: formats.register(`x-${someKey}` as const, makeHtml),
};
type Entries = (typeof entries)[keyof typeof entries];
const known = formats.typed<Entries>();

test("defineEntry infers what register does", () => {
  const entry = formats.defineEntry("html", {
    options: z.object({ title: z.string().default("") }),
    create: (options) => (expectTypeOf(options).toEqualTypeOf<{ title: string }>(), makeHtml()),
  });
  expectTypeOf(entry).toEqualTypeOf<
    PluginEntry<Html, { title?: string | undefined } | undefined, "html">
  >();
  // @ts-expect-error -- not a Format
  formats.defineEntry("a", () => 1);
  // @ts-expect-error -- an async factory is declared as createAsync
  formats.defineEntry("a", { create: makePdf });
});

test("a key gives its own product, and every error stays", () => {
  expectTypeOf(known.create("html", { title: "Docs" })).toEqualTypeOf<
    Result<Html, ErrorOf<ReturnType<typeof formats.create>>>
  >();
  expectTypeOf(known.createAsync("pdf")).toEqualTypeOf<
    ResultAsync<Pdf, ErrorOf<Awaited<ReturnType<typeof formats.createAsync>>>>
  >();
  expectTypeOf(known.create(7)).toEqualTypeOf(known.create("7"));
  expectTypeOf(entries.html.key).toEqualTypeOf<string>();
});

test("wrong keys and options do not compile", () => {
  // @ts-expect-error -- a misspelt key
  known.create("hmtl", { title: "Docs" });
  // @ts-expect-error -- a misspelt option
  known.create("html", { titel: "Docs" });
  // @ts-expect-error -- a required option
  known.create("html");
  // @ts-expect-error -- another key's option
  known.createAsync("pdf", { title: "Docs" });
  // @ts-expect-error -- no schema, no options
  known.create(7, { title: "Docs" });
  // @ts-expect-error -- an alias adds nothing
  known.create("web", { title: "Docs" });
  // @ts-expect-error -- nor does a key that is not a literal
  known.create(someKey);
  // @ts-expect-error -- nor a pattern
  known.create("x-a");
  // @ts-expect-error -- these entries make something else
  defineRegistry<number>("numbers").typed<Entries>();
});

test("a choice of keys needs options that suit each, and gives any of their products", () => {
  const key = "html" as "html" | "pdf";
  expectTypeOf(known.create(key, { title: "" })._unsafeUnwrap()).toEqualTypeOf<Html | Pdf>();
  // @ts-expect-error -- "html" needs its title
  known.create(key, { paper: "a4" });
});

test("the context stays required, and the other members stay", () => {
  const scoped = defineRegistry<Format, { user: string }>("scoped");
  const entry = scoped.register("a", makeHtml);
  const exact = scoped.typed<typeof entry>();
  exact.create("a", undefined, { context: { user: entry.key } });
  // @ts-expect-error -- no call
  exact.create("a");
  expectTypeOf(exact.fork()).toEqualTypeOf<Registry<Format, { user: string }>>();
});

test("a typed registry in needs stays typed", () => {
  defineHost("docs").register("build", {
    needs: { known },
    start: ({ needs }) => expectTypeOf(needs.known).toEqualTypeOf(known),
  });
});

test("ConfigOf has each literal key beside its options", () => {
  expectTypeOf<ConfigOf<Entries>>().toEqualTypeOf<
    | { type: "html"; title: string }
    | { type: "pdf"; paper?: "a4" | "letter" | undefined }
    | { type: 7 }
  >();
  expectTypeOf<ConfigOf<typeof entries.seven, "kind">>().toEqualTypeOf<{ kind: 7 }>();
});

test("ConfigOf keeps the branches of a union, and what a loose schema lets in", () => {
  const more = {
    file: formats.register("file", {
      options: z.union([z.object({ path: z.string() }), z.object({ url: z.string() })]),
      create: makeHtml,
    }),
    loose: formats.register("loose", { options: z.looseObject({}), create: makeHtml }),
    any: formats.register("any", { options: z.unknown(), create: makeHtml }),
  };
  expectTypeOf<ConfigOf<typeof more.file>>().toEqualTypeOf<
    { type: "file"; path: string } | { type: "file"; url: string }
  >();
  expectTypeOf({ type: "loose" as const, extra: more }).toExtend<ConfigOf<typeof more.loose>>();
  expectTypeOf({ type: "any" as const, extra: 1 }).toExtend<ConfigOf<typeof more.any>>();
});

test("an entry's key does not get in the way of code that ignores it", () => {
  let entry = formats.register("a", makeHtml);
  expectTypeOf(entry).toExtend<Entry<Format>>();
  entry = formats.register("b", makeHtml);
  const all: ReturnType<typeof formats.register>[] = [entry, formats.register<Html>(1, makeHtml)];
  const forward = (...args: Parameters<typeof formats.register>) => formats.register(...args);
  all.push(forward("c", makeHtml));
  expectTypeOf<Parameters<typeof formats.register>[1]>().toBeFunction();
});
