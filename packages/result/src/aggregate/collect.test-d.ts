import { err, ok, okAsync } from "neverthrow";
import type { Result, ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import { at, NotFound } from "../../test/fixtures.js";
import type { Bad } from "../../test/fixtures.js";
import {
  collect,
  collectAsync,
  Collector,
  MultiError,
  partition,
  partitionAsync,
  validate,
} from "../index.js";
import type { AbortError, Leaf, OmittedError, UnexpectedError, ValidationError } from "../index.js";

declare const name: Result<string, NotFound>;
declare const parse: (text: string) => Result<number, Bad>;
declare const load: (text: string) => ResultAsync<number, Bad>;
declare const texts: readonly string[];
declare const stream: AsyncIterable<string>;
declare const signal: AbortSignal;
declare const both: MultiError<NotFound | Bad>;
type Thrown<E> = MultiError<E | UnexpectedError>;

test("shape is kept, and nested errors are flattened", () => {
  expectTypeOf(collect([name, ok(1)])).toEqualTypeOf<
    Result<[string, number], MultiError<NotFound>>
  >();
  expectTypeOf(collect({ name, tags: collect(texts, parse) })).toEqualTypeOf<
    Result<{ name: string; tags: number[] }, Thrown<NotFound | Bad>>
  >();
  expectTypeOf(collect(new Set([name]))).toEqualTypeOf<Result<string[], Thrown<NotFound>>>();
  expectTypeOf(collect(["a", "b"], parse)).toEqualTypeOf<Result<[number, number], Thrown<Bad>>>();
  expectTypeOf(collect([ok([1])])).toEqualTypeOf<Result<[number[]], MultiError<never>>>();
  expectTypeOf(collect([err(1 as unknown)])).toEqualTypeOf<Result<[never], MultiError>>();
});

test("a tuple of sixty keeps its length", () => {
  const ten = [name, name, name, name, name, name, name, name, name, name] as const;
  const sixty = collect([...ten, ...ten, ...ten, ...ten, ...ten, ...ten])._unsafeUnwrap();
  expectTypeOf(sixty.length).toEqualTypeOf<60>();
});

test("fn gets the item and its key", () => {
  interface Form {
    a: string;
    1: number;
    then: boolean;
  }
  collect({} as Form, (item, key) => {
    expectTypeOf(item).toEqualTypeOf<string | number | boolean>();
    expectTypeOf(key).toEqualTypeOf<"a" | "1" | "then">();
    return name;
  });
  collect(new Map<string, Date>(), (item, key) => {
    expectTypeOf([item, key] as const).toEqualTypeOf<readonly [[string, Date], number]>();
    return name;
  });
});

test("partition gives a shorter array or a partial record", () => {
  expectTypeOf(partition([name, ok(1)]).values).toEqualTypeOf<(string | number)[]>();
  expectTypeOf(partition({ name }).values).toEqualTypeOf<{ name?: string }>();
  expectTypeOf(partition(texts, parse).error).toEqualTypeOf<Thrown<Bad> | undefined>();
  expectTypeOf(partitionAsync(stream, load))
    .resolves.toHaveProperty("values")
    .toEqualTypeOf<number[]>();
});

test("AbortError is in the type only with a signal", () => {
  expectTypeOf(collectAsync(texts, load, { concurrency: 2 })).toEqualTypeOf<
    ResultAsync<number[], Thrown<Bad>>
  >();
  expectTypeOf(collectAsync(stream, async (text) => parse(text), { signal })).toEqualTypeOf<
    ResultAsync<number[], Thrown<Bad | AbortError>>
  >();
  const maybe = signal as AbortSignal | undefined;
  expectTypeOf(
    collectAsync([name, load(""), Promise.resolve(ok(true))], { signal: maybe }),
  ).toEqualTypeOf<ResultAsync<[string, number, boolean], Thrown<NotFound | Bad | AbortError>>>();
});

test("what must not compile", () => {
  // @ts-expect-error -- a lone Result
  collect(name);
  // @ts-expect-error -- a lone Result
  collect(name, () => name);
  // @ts-expect-error -- a lone ResultAsync
  collectAsync(okAsync(1), () => name);
  // @ts-expect-error -- a string
  collect("abc", parse);
  // @ts-expect-error -- a promise that was not awaited
  collectAsync(Promise.resolve(texts), () => name);
  // @ts-expect-error -- not Results
  collect([1]);
  // @ts-expect-error -- not Results
  collect({ name, age: 1 });
  // @ts-expect-error -- async needs collectAsync
  collect(texts, load);
  // @ts-expect-error -- async needs collectAsync
  collect(stream, () => name);
  // @ts-expect-error -- a promise of no Result
  collectAsync(texts, async () => 1);
  // @ts-expect-error -- a misspelt option
  collectAsync(texts, load, { signal, concurency: 1 });
});

test("MultiError", () => {
  expectTypeOf(new MultiError([at(both), at("x")])).toEqualTypeOf<
    MultiError<NotFound | Bad | string>
  >();
  expectTypeOf(MultiError.from([both])).toEqualTypeOf<typeof both | undefined>();
  const [matched, rest] = both.split(NotFound.is);
  expectTypeOf(matched?.errors[0]?.data).toEqualTypeOf<{ id: string } | undefined>();
  expectTypeOf(rest).toEqualTypeOf<MultiError<Bad> | undefined>();
  expectTypeOf(both.split((e) => e.name === "Bad")[0]).toEqualTypeOf<MultiError<Bad> | undefined>();
  expectTypeOf<MultiError<Bad>>().toExtend<typeof both>();
  expectTypeOf(both).not.toExtend<MultiError<Bad>>();
});

test("Collector and validate", () => {
  const problems = new Collector<Bad, string>();
  expectTypeOf(problems.finish(1)).toEqualTypeOf<Result<number, MultiError<Bad | OmittedError>>>();
  expectTypeOf(problems.warnings[0]?.error).toEqualTypeOf<string | undefined>();
  // @ts-expect-error -- not this collector's error
  problems.add(both);
  expectTypeOf(validate(z.string().transform(Number), 1)).toEqualTypeOf<
    Result<number, Thrown<ValidationError>>
  >();
});

test("generic code can call everything", () => {
  const generic = <A, T, E>(items: A[], fn: (item: A) => Result<T, E>, failure: E) => {
    const record = {} as Record<string, Result<T, E>>;
    const later = (item: A) => fn(item).asyncMap(async (value) => value);
    const list: Result<T[], Thrown<Leaf<E>>> = collect(items, fn);
    const ready: Result<T[], MultiError<Leaf<E>>> = collect(items.map(fn));
    const named: Result<Record<string, T>, MultiError<Leaf<E>>> = collect(record);
    const pending: ResultAsync<T[], Thrown<Leaf<E>>> = collectAsync(items, later);
    const started: ResultAsync<T[], Thrown<Leaf<E>>> = collectAsync(items.map(later));
    const values: T[] = partition(items, fn).values;
    new Collector<E>().add(failure);
    const multi: MultiError<Leaf<E>> = new MultiError([at(failure)]);
    return [list, ready, named, pending, started, values, multi.split(NotFound.is)];
  };
  expectTypeOf(generic).toBeFunction();
});

test("pathOf is given the item and its key, and may throw", () => {
  expectTypeOf(
    collect(texts, parse, { pathOf: (text, index) => [text.trim(), index + 1] }),
  ).toEqualTypeOf<Result<number[], Thrown<Bad>>>();
  expectTypeOf(
    collect({ name }, { pathOf: (_result, key) => [key satisfies "name"] }),
  ).toEqualTypeOf<Result<{ name: string }, Thrown<NotFound>>>();
  expectTypeOf(
    collectAsync(stream, load, { signal, pathOf: (text) => [text.trim()] }),
  ).toEqualTypeOf<ResultAsync<number[], Thrown<Bad | AbortError>>>();
  expectTypeOf(partition([name], { pathOf: () => [] }).error).toEqualTypeOf<
    Thrown<NotFound> | undefined
  >();
  // @ts-expect-error -- a key is no path
  partition(texts, parse, { pathOf: (text) => text });
});
