import type { ValidationError } from "@muster/result";
import { ok, type Result } from "neverthrow";
import type { Constraint } from "../contracts/constraint.js";
import type { FieldType } from "../contracts/field-type.js";
import { invalid } from "../refusals.js";
import { show } from "./show.js";

type Made<T> = Result<T, ValidationError>;

/** Reads a value from the schema as a cell of the field would be read. */
export function parseSetting(type: FieldType, setting: unknown): Made<unknown> {
  const value = setting === null ? undefined : type.parse(setting);
  return value === undefined ? invalid(`${show(setting)} is not ${type.expected}`) : ok(value);
}

/** A limit on the value. `holds` gets the value compared with the limit. */
export function valueBound(
  type: FieldType,
  setting: unknown,
  wording: string,
  holds: (order: number) => boolean,
): Made<Constraint> {
  const compare = type.compare?.bind(type);
  if (!compare) return invalid(`Needs a type with an order, and ${type.expected} has none`);
  const broken = `must be ${wording} ${show(setting)}`;
  return parseSetting(type, setting).map((limit) => ({
    check: (value) => (holds(compare(value, limit)) ? undefined : broken),
  }));
}

/** A limit on the value's length. */
export function lengthBound(
  type: FieldType,
  wording: string,
  holds: (length: number) => boolean,
): Made<Constraint> {
  const measure = type.length?.bind(type);
  if (!measure) return invalid(`Needs a type with a length, and ${type.expected} has none`);
  const broken = `must have a length of ${wording}`;
  return ok({ check: (value) => (holds(measure(value)) ? undefined : broken) });
}
