import type { StandardSchema } from "@muster/result";
import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { optionsFrom } from "../../../test/config.js";
import { envLayer } from "./env-layer.js";

/** A value, its schema in each library, and its variables by what their names end in. */
interface Sample {
  value: unknown;
  zod: z.ZodType;
  valibot: v.GenericSchema;
  arktype: unknown;
  variables: [suffix: string, text: string][];
}

const whole = (value: unknown): Sample["variables"] => [["", JSON.stringify(value)]];

// An empty variable is unset, so empty text can only be written inside JSON.
const text = fc.oneof(fc.string({ minLength: 1 }), fc.json({ maxDepth: 1 }), fc.nat().map(String));
const number = fc.oneof(
  fc.integer(),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
);
const leaf = fc.oneof(
  text.map((value): Sample => ({
    value,
    zod: z.string(),
    valibot: v.string(),
    arktype: "string",
    variables: [["", value]],
  })),
  number.map((value): Sample => ({
    value,
    zod: z.number(),
    valibot: v.number(),
    arktype: "number",
    variables: whole(value),
  })),
  fc.boolean().map((value): Sample => ({
    value,
    zod: z.boolean(),
    valibot: v.boolean(),
    arktype: "boolean",
    variables: whole(value),
  })),
  fc.constant<Sample>({
    value: null,
    zod: z.null(),
    valibot: v.null(),
    arktype: "null",
    variables: whole(null),
  }),
);

function objectOf(fields: Record<string, Sample>): Sample {
  const pick = <Key extends keyof Sample>(member: Key) =>
    Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, field[member]]));
  const variables = Object.entries(fields).flatMap(([key, field]) =>
    field.variables.map(([suffix, text]): [string, string] => [
      `__${key.replace(/[A-Z]/g, "_$&").toUpperCase()}${suffix}`,
      text,
    ]),
  );
  return {
    value: pick("value"),
    zod: z.object(pick("zod")),
    valibot: v.object(pick("valibot")),
    arktype: pick("arktype"),
    variables,
  };
}

const listOf = (item: Sample): Sample => ({
  value: [item.value, item.value],
  zod: z.array(item.zod),
  valibot: v.array(item.valibot),
  arktype: type.raw(item.arktype).array(),
  variables: whole([item.value, item.value]),
});

const recordOf = (item: Sample): Sample => ({
  ...objectOf({ first: item, secondOne: item }),
  zod: z.record(z.string(), item.zod),
  valibot: v.record(v.string(), item.valibot),
  arktype: { "[string]": item.arktype },
});

/** The decoy shares keys with the real branch, perhaps with other types, and needs one more. */
function unionOf([real, other]: [Sample, Record<string, Sample>]): Sample {
  const decoy = objectOf({ ...other, unused: real });
  return {
    ...real,
    zod: z.union([decoy.zod, real.zod]),
    valibot: v.union([decoy.valibot, real.valibot]),
    arktype: type.raw(decoy.arktype).or(type.raw(real.arktype)),
  };
}

function fieldsOf(depth: number): fc.Arbitrary<Record<string, Sample>> {
  const key = fc.constantFrom("port", "password", "poolSize", "tls", "maxIdleMs");
  return fc.dictionary(key, sampleOf(depth), { minKeys: 1, maxKeys: 4 });
}

function sampleOf(depth: number): fc.Arbitrary<Sample> {
  if (depth === 0) return leaf;
  const [inner, object] = [sampleOf(depth - 1), fieldsOf(depth - 1).map(objectOf)];
  const asJson = object.map((sample) => ({ ...sample, variables: whole(sample.value) }));
  const union = fc.tuple(object, fieldsOf(0)).map(unionOf);
  return fc.oneof(leaf, object, asJson, inner.map(listOf), inner.map(recordOf), union, union);
}

// A counterexample is shown as its value and variables: the schemas would fill pages.
const samples = fieldsOf(2)
  .map(objectOf)
  .map((sample) => ({
    ...sample,
    [fc.toStringMethod]: () => JSON.stringify([sample.value, sample.variables]),
  }));

test.each<[string, (sample: Sample) => StandardSchema]>([
  ["zod", ({ zod }) => zod],
  ["valibot", ({ valibot }) => valibot],
  ["arktype", ({ arktype }) => type.raw(arktype)],
])("options written as variables come back the same through %s", async (_, schemaOf) => {
  await fc.assert(
    fc.asyncProperty(samples, async (sample) => {
      const env = Object.fromEntries(
        sample.variables.map(([suffix, text]) => [`S__DB${suffix}`, text]),
      );
      const options = await optionsFrom(schemaOf(sample), envLayer("S", env));
      expect(options.unwrapOr(env)).toEqual(sample.value);
    }),
    { numRuns: Number(process.env.RUNS ?? 100), endOnFailure: true },
  );
});
