import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";
import { toProblem, validate, validateAsync } from "../index.js";
import type { StandardSchema } from "../index.js";

const failuresFor = (schema: StandardSchema, input: unknown) =>
  validate(schema, input)._unsafeUnwrapErr().failures;
const helpFor = (schema: StandardSchema, input: unknown) =>
  failuresFor(schema, input)[0].error.help;
/** The paths that the help lists. Each library words the messages in its own way. */
const pathsInHelp = (schema: StandardSchema, input: unknown) =>
  helpFor(schema, input)?.match(/(?<=match: |; )[\w.[\]]+(?=: )/g);

// The three have the same functions for these shapes, so zod's types stand for all.
describe.each([
  ["zod 4", z],
  ["zod 3", z3 as unknown as typeof z],
  ["valibot", v as unknown as typeof z],
])("%s", (_, { array, literal, number, object, optional, string, union }) => {
  const card = object({ type: literal("card"), number: string(), cvc: string() });
  const bank = object({ type: literal("bank"), iban: string() });
  const order = object({ payment: union([string(), card, bank]) });

  test("the failure stays one, at the union's path, and its help has the reason", async () => {
    const input = { payment: { type: "bank", iban: 7 } };
    const failures = failuresFor(order, input);
    expect(failures.map(({ path }) => path)).toEqual([["payment"]]);
    expect(failures[0].error.help).toMatch(/^Closest match: payment\.iban: [^;]*string[^;]*$/);
    const later = (await validateAsync(order, input))._unsafeUnwrapErr();
    expect(later.errors[0]?.help).toBe(failures[0].error.help);
    expect(JSON.stringify(toProblem(later))).not.toContain("iban");
  });

  test.each([
    [{ type: "card", number: 1, cvc: 2 }, ["payment.number", "payment.cvc"]],
    [{ type: "card", iban: "DE1" }, ["payment.number", "payment.cvc"]],
    [{ type: "bank", number: "4", cvc: "1" }, ["payment.iban"]],
    [{ type: "cash", iban: "DE1" }, ["payment.type"]],
  ])("the branch whose tag matches is closest: %j", (payment, paths) => {
    expect(pathsInHelp(order, { payment })).toEqual(paths);
  });

  test("without tags, the branch whose keys were given is closest", () => {
    const target = union([object({ url: string() }), object({ host: string(), port: number() })]);
    expect(pathsInHelp(target, { host: 1, port: "80" })).toEqual(["host", "port"]);
    expect(pathsInHelp(target, { url: 1 })).toEqual(["url"]);
  });

  test("paths lead through lists, optional values and unions inside unions", () => {
    const gift = object({ code: number() });
    const cart = object({ orders: array(optional(union([gift, order]))) });
    const orders = [{ code: 1 }, { payment: { type: "bank", iban: 7 } }];
    expect(pathsInHelp(cart, { orders })).toEqual(["orders[1].payment.iban"]);
    const flat = union([gift, union([card, bank])]);
    expect(pathsInHelp(flat, { type: "bank", iban: 7 })).toEqual(["iban"]);
  });

  test("a branch that is a list has all its issues told, up to five", () => {
    expect(pathsInHelp(union([string(), array(number())]), ["a", 1, "b"])).toEqual(["[0]", "[2]"]);
    const help = helpFor(union([string(), array(number())]), new Array(7).fill("a"));
    expect(help).toMatch(/\[4\]: [^;]*; …$/);
  });

  test("a union under a key that another branch shares is split rightly", () => {
    const a = object({ id: string(), size: number() });
    const b = object({ id: string(), name: string() });
    expect(pathsInHelp(union([a, b]), { id: 1, name: 2 })).toEqual(["id", "name"]);
  });

  test("there is no help when every branch wants another type, or outside a union", () => {
    expect(helpFor(order, { payment: 7 })).toBeUndefined();
    expect(failuresFor(bank, { type: "bank" })[0].error).not.toHaveProperty("help");
  });
});

test("a key that a strict branch does not know is told", () => {
  const shapes = [z.strictObject({ a: z.string() }), z.strictObject({ b: z.string() })];
  expect(helpFor(z.union(shapes), { b: 1, c: 1 })).toMatch(/b: .*; .*"c"/);
});

test.each<[string, (union: v.GenericSchema) => StandardSchema, (value: unknown) => unknown]>([
  ["record", (union) => v.record(v.string(), union), (a) => ({ a })],
  ["tuple", (union) => v.tuple([v.string(), union]), (a) => ["", a]],
  ["lazy", (union) => v.lazy(() => union), (a) => a],
  ["pipe", (union) => v.pipe(v.unknown(), union), (a) => a],
  [
    "variant",
    (union) => v.variant("k", [v.object({ k: v.literal(1), a: union })]),
    (a) => ({ k: 1, a }),
  ],
])("a valibot union inside a %s has help", (_, wrap, place) => {
  const union = v.union([v.object({ url: v.string() }), v.object({ port: v.number() })]);
  expect(helpFor(wrap(union), place({ port: "80" }))).toMatch(/^Closest match: \S*port: [^;]*$/);
});

test("a key that a strict valibot branch does not know stays in that branch", () => {
  const shapes = [v.strictObject({ a: v.string() }), v.strictObject({ b: v.string() })];
  expect(pathsInHelp(v.union(shapes), { b: 1 })).toEqual(["b"]);
});

test("a lazy valibot schema that reads its input is not called again", () => {
  const union = v.union([v.object({ url: v.string() }), v.object({ port: v.number() })]);
  const getter = vi.fn((_input: unknown) => union);
  const failures = failuresFor(
    v.lazy((input) => getter(input)),
    { port: "80" },
  );
  expect([failures[0].error.name, getter.mock.calls.length]).toEqual(["ValidationError", 1]);
});

test("the checks of a branch still run once", () => {
  const check = vi.fn(() => false);
  const checked = v.object({ a: v.pipe(v.string(), v.check(check)), b: v.number() });
  expect(pathsInHelp(v.union([checked, v.string()]), { a: "" })).toEqual(["a", "b"]);
  expect(check).toHaveBeenCalledOnce();
});

test("when valibot lists only the branches of the right shape, the others take no issue", () => {
  const texts = (check: v.GenericValidation<string>) =>
    v.object({ from: v.pipe(v.string(), check), to: v.pipe(v.string(), check) });
  const route = v.union([v.object({ id: v.number() }), texts(v.email()), texts(v.url())]);
  expect(pathsInHelp(route, { from: "a", to: "b" })).toEqual(["from", "to"]);
});
