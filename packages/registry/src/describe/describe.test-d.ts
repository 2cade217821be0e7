import type { AbortError, MultiError } from "@muster/result";
import type { ResultAsync } from "neverthrow";
import { expectTypeOf, test } from "vitest";
import { configSchema, defineHost, defineRegistry, describeHost } from "../index.js";
import type {
  CheckError,
  HostDescription,
  JsonSchema,
  LoadError,
  StartOptions,
  UnknownKeyError,
} from "../index.js";
import type { HOW_IT_STARTS, WHAT_STARTS } from "./open-host.js";

const host = defineHost("shop");

test("both know every option of check", () => {
  expectTypeOf<(typeof WHAT_STARTS | typeof HOW_IT_STARTS)[number]>().toEqualTypeOf<
    keyof StartOptions
  >();
});

test("each has only the errors that it can give", () => {
  expectTypeOf(describeHost(host)).toEqualTypeOf<
    ResultAsync<HostDescription, MultiError<CheckError>>
  >();
  const at = { a: defineRegistry<number, string>("a"), b: { type: "string" } };
  expectTypeOf(configSchema(host, { at })).toEqualTypeOf<
    ResultAsync<JsonSchema, MultiError<LoadError | UnknownKeyError | AbortError>>
  >();
  // @ts-expect-error -- a registry's name is not a registry
  configSchema(host, { at: { a: "formats" } });
});
