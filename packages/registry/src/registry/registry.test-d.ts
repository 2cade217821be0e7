import type {
  AbortError,
  MultiError,
  StandardSchema,
  UnexpectedError,
  ValidationError,
} from "@muster/result";
import { err, ok, okAsync, type Result, type ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import {
  defineRegistry,
  loadModules,
  type AsyncOnlyError,
  type CreateError,
  type DuplicateKeyError,
  type FactoryCall,
  type LoadError,
  type NoOptions,
  type Registry,
  type UnknownKeyError,
} from "../index.js";

interface Format {
  parse(text: string): string[];
}
declare class Csv implements Format {
  constructor(options?: { delimiter: string });
  delimiter: string;
  parse(text: string): string[];
}
type BadOption = ValidationError | UnexpectedError;
type KeyError = UnknownKeyError | DuplicateKeyError;

const formats = defineRegistry<Format>("formats");
const options = z.object({ delimiter: z.string().default(",") });

test("each method has only the errors that it can give", () => {
  expectTypeOf(formats.create("csv")).toEqualTypeOf<
    Result<Format, KeyError | CreateError | AsyncOnlyError | MultiError<BadOption>>
  >();
  expectTypeOf(formats.createAsync(7, {}, { signal: AbortSignal.abort() })).toEqualTypeOf<
    ResultAsync<Format, KeyError | CreateError | LoadError | AbortError | MultiError<BadOption>>
  >();
  expectTypeOf(formats.fromConfig({})).toEqualTypeOf<
    Result<Format, MultiError<KeyError | CreateError | AsyncOnlyError | BadOption>>
  >();
  expectTypeOf(formats.fromConfigAsync({})).toEqualTypeOf<
    ResultAsync<Format, MultiError<KeyError | CreateError | LoadError | AbortError | BadOption>>
  >();
  expectTypeOf(formats.check()).toEqualTypeOf<Result<void, MultiError<DuplicateKeyError>>>();
  expectTypeOf(loadModules({})).toEqualTypeOf<ResultAsync<void, MultiError<LoadError>>>();
  // @ts-expect-error -- only the async forms take a signal
  formats.create("csv", {}, { signal: AbortSignal.abort() });
});

test("an entry keeps its product, and its schema's input and output", () => {
  const csv = formats.register("csv", {
    options,
    create(checked) {
      expectTypeOf(checked).toEqualTypeOf<{ delimiter: string }>();
      return new Csv(checked);
    },
  });
  expectTypeOf(csv.create()).toEqualTypeOf<Result<Csv, CreateError | MultiError<BadOption>>>();
  expectTypeOf(csv.createAsync({ delimiter: ";" })).toEqualTypeOf<
    ResultAsync<Csv, CreateError | AbortError | MultiError<BadOption>>
  >();
  // @ts-expect-error -- not the schema's input
  csv.create({ delimiter: 1 });

  const strict = formats.register("a", {
    options: z.object({ n: z.number() }),
    create: () => new Csv(),
  });
  // @ts-expect-error -- this schema has a required option
  strict.create();

  const plain = formats.register("b", (none) => {
    expectTypeOf(none).toEqualTypeOf<NoOptions>();
    return Math.random() ? ok(new Csv()) : err("no");
  });
  expectTypeOf(plain.create()._unsafeUnwrap()).toEqualTypeOf<Csv>();
  // @ts-expect-error -- no schema, no options
  plain.create({ delimiter: ";" });
});

test("an async entry unwraps promises and Results, and cannot be made at once", () => {
  const promised = formats.register("a", {
    options,
    createAsync: async (checked) => ok(new Csv(checked)),
  });
  const chained = formats.register("b", { singleton: true, createAsync: () => okAsync(new Csv()) });
  type Expected = ResultAsync<Csv, CreateError | AbortError | MultiError<BadOption>>;
  expectTypeOf(promised.createAsync()).toEqualTypeOf<Expected>();
  expectTypeOf(chained.createAsync()).toEqualTypeOf<Expected>();
  expectTypeOf(promised.create()).toEqualTypeOf<Result<never, AsyncOnlyError>>();
});

test("the product's type reaches into an inline one", () => {
  formats.register("a", () => ({
    parse: (text) => (expectTypeOf(text).toEqualTypeOf<string>(), [text]),
  }));
  formats.register("b", { create: () => ({ parse: (text) => text.split(",") }) });
  formats.register("c", { createAsync: async () => ({ parse: (text) => text.split(",") }) });
});

test("wrong definitions do not compile", () => {
  // @ts-expect-error -- not a Format
  formats.register("a", () => 1);
  // @ts-expect-error -- not a Result of a Format
  formats.register("a", () => ok(1));
  // @ts-expect-error -- an async factory is declared as createAsync
  formats.register("a", async () => new Csv());
  // @ts-expect-error -- one factory or the other
  formats.register("a", { create: () => new Csv(), createAsync: async () => new Csv() });
  // @ts-expect-error -- a singleton has no options
  formats.register("a", { singleton: true, options, create: () => new Csv() });
  // @ts-expect-error -- nor a call
  formats.register("a", {
    singleton: true,
    create: (_: NoOptions, _call: FactoryCall) => new Csv(),
  });
  // @ts-expect-error -- a misspelled property
  formats.register("a", { alias: ["b"], create: () => new Csv() });
});

test("provide takes only classes that it can build into a product", () => {
  @formats.provide("a", { options })
  class Fits extends Csv {}
  // @ts-expect-error -- not a Format
  @formats.provide("b")
  class NoFormat {
    size = 1;
  }
  // @ts-expect-error -- wants options that no schema gives
  @formats.provide("c")
  class Wants extends Csv {
    constructor(readonly given: { size: number }) {
      super();
    }
  }
  expectTypeOf(new Fits()).toExtend<Format>();
  expectTypeOf<NoFormat | Wants>().toBeObject();
  // @ts-expect-error -- a singleton is built with no arguments
  formats.provide("d", { singleton: true })(Wants);
});

test("a context is required exactly when the registry has one", () => {
  const scoped = defineRegistry<Format, { user: string }>("scoped");
  const entry = scoped.register("a", (_, { context }) => {
    expectTypeOf(context).toEqualTypeOf<{ user: string }>();
    return new Csv();
  });
  scoped.create("a", undefined, { context: { user: "a" } });
  // @ts-expect-error -- no call
  scoped.create("a");
  // @ts-expect-error -- no context
  scoped.createAsync("a", {}, { signal: AbortSignal.abort() });
  // @ts-expect-error -- no call
  scoped.fromConfig({});
  // @ts-expect-error -- no call
  entry.create();
  expectTypeOf(scoped.fork()).toEqualTypeOf<Registry<Format, { user: string }>>();
});

test("generic code can call everything", () => {
  function use<Product, Context, Options>(
    registry: Registry<Product, Context>,
    product: Product,
    context: Context,
    schema: StandardSchema<Options, Options>,
  ): Result<Product, Error> {
    registry.register("a", () => product).create(undefined, { context });
    registry.register("b", { createAsync: async () => ok(product) }).createAsync({}, { context });
    registry.register("c", {
      options: schema,
      create: (checked, call) => (
        expectTypeOf<[Options, Context]>([checked, call.context]),
        product
      ),
    });
    registry.createAsync("a", {}, { context });
    registry.fromConfig({}, { context });
    registry.fromConfigAsync({}, { context });
    return registry.fork().create("a", undefined, { context });
  }
  expectTypeOf(use(formats, new Csv(), undefined, z.string())).toEqualTypeOf<
    Result<Format, Error>
  >();
});

test("only defineRegistry makes a Registry", () => {
  expectTypeOf<Omit<Registry<Format>, "~muster">>().not.toExtend<Registry<Format>>();
});
