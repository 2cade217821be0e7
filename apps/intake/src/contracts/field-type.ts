import { defineRegistry, type Registry } from "@muster/registry";

/** Turns cells into values. A value is what constraints see and what `--out` writes. */
export interface FieldType<Value = unknown> {
  /** Completes "… is not": `"an integer"`. */
  expected: string;
  /**
   * The cell's value, or `undefined` if it is not of this type. A cell is text or, in JSON, any
   * value but `null`. Missing values never come here. It must not be async, and `null` counts as a
   * value. A JSON number with more digits than a double holds arrives as an object: `String(cell)`
   * gives its digits, and `Number(cell)` its nearest double.
   */
  parse(cell: unknown): Value | undefined;
  /** A sentence about a text that `parse` refused. Asked only for the errors that are listed. */
  hint?(text: string): string | undefined;
  /** Values are free text: spaces around a cell are kept, and `pattern` applies. */
  isText?: boolean;
  /** Negative, zero or positive; `NaN` for values without an order. Enables `minimum` and its kin. */
  compare?(a: Value, b: Value): number;
  /** Enables `minLength` and `maxLength`. */
  length?(value: Value): number;
  /** The same for equal values, where these can be spelled in several ways. */
  key?(value: Value): string;
}

/** An entry's options are the field's own properties, such as `format` or `decimalChar`. */
export const fieldTypes: Registry<FieldType> = defineRegistry<FieldType>("intake types", {
  global: true,
});
