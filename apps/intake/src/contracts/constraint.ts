import { defineRegistry, type Registry } from "@muster/registry";
import type { FieldType } from "./field-type.js";

/** A rule for one field. It is made anew for each file, so it may remember earlier rows. */
export interface Constraint {
  /** How a value breaks the rule, to follow that value: `"is not even"`. Never sees a missing one. */
  check?(value: unknown, row: number): string | undefined;
  /** The field may not be missing. */
  required?: boolean;
  /** Default `"constraint-error"`. */
  code?: "constraint-error" | "unique-error";
}

/** An entry's options are the value that the schema gives it; its context is the field's type. */
export const constraints: Registry<Constraint, FieldType> = defineRegistry<Constraint, FieldType>(
  "intake constraints",
  { global: true },
);
