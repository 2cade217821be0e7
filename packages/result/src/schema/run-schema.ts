// zod's Standard Schema `validate` first runs synchronously, and after any throw runs again as
// async. An async check then runs twice, its first rejection is unhandled, and a throw becomes a
// promise. So zod is run through its own functions instead.
import { isThenable } from "@muster/internal";
import { readText } from "../inspect/read.js";
import type { Issue, StandardSchema, SchemaResult } from "./standard-schema.js";

/** A schema's state during a run of zod 4. Its issues have no messages yet. */
interface ZodPayload {
  value: unknown;
  issues: unknown[];
}

interface ZodAnswer<Output> {
  data: Output;
  error?: { issues: Issue[] };
}

/** The parts of a zod schema that we use, where it has them. */
interface Zod<Output> extends StandardSchema<unknown, Output> {
  _zod?: { run?: (payload: ZodPayload, context: object) => ZodPayload | Promise<ZodPayload> };
  clone?(): Zod<Output>;
  safeParse?(input: unknown): ZodAnswer<Output>;
  safeParseAsync?(input: unknown): Promise<ZodAnswer<Output>>;
}

/**
 * Runs a schema once. Returns its result, or a promise if it is async. It throws if the schema
 * does.
 */
export function runSchema<Output>(
  schema: Zod<Output>,
  input: unknown,
): SchemaResult<Output> | PromiseLike<unknown> {
  const standard = schema["~standard"];
  if (standard.vendor !== "zod") return standard.validate(input);
  if (!schema._zod?.run) return runZod3(schema, input);
  // In its async mode zod 4 still answers at once, unless a check gives a promise.
  const payload = schema._zod.run({ value: input, issues: [] }, { async: true });
  if (isThenable(payload)) return payload;
  return payload.issues.length
    ? addMessages(schema, payload, input)
    : { value: payload.value as Output };
}

/** Runs a schema that may be async, once. */
export async function runSchemaAsync<Output>(
  schema: Zod<Output>,
  input: unknown,
): Promise<SchemaResult<Output>> {
  const standard = schema["~standard"];
  if (standard.vendor !== "zod" || !schema.safeParseAsync) return standard.validate(input);
  const { data, error } = await schema.safeParseAsync(input);
  return error ?? { value: data };
}

function runZod3<Output>(
  schema: Zod<Output>,
  input: unknown,
): ReturnType<typeof runSchema<Output>> {
  if (!schema.safeParse) return schema["~standard"].validate(input);
  try {
    const { data, error } = schema.safeParse(input);
    return error ?? { value: data };
  } catch (cause) {
    if (/^(Async|Synchronous parse).* encountered/.test(readText(cause, "message")))
      return Promise.resolve();
    throw cause;
  }
}

const copies = /* @__PURE__ */ new WeakMap<object, Zod<unknown>>();

/**
 * zod adds messages to issues only at the end of a run. So this runs a copy of the schema whose
 * checks are replaced by the finished `payload`.
 */
function addMessages<Output>(
  schema: Zod<Output>,
  payload: ZodPayload,
  input: unknown,
): ReturnType<typeof runSchema<Output>> {
  const copy = (copies.get(schema) ?? schema.clone?.()) as Zod<Output> | undefined;
  if (!copy?._zod) return schema["~standard"].validate(input);
  copies.set(schema, copy);
  copy._zod.run = () => payload;
  try {
    return copy["~standard"].validate(input);
  } finally {
    // Otherwise the copy would keep the input in memory.
    delete copy._zod.run;
  }
}
