import { ContextError } from "@muster/result";
import type { Decoder } from "../read/decode.js";
import type { Key, Schema } from "../schema/schema.js";
import { FirstRows, keyOf } from "../values/identity.js";
import { toJson } from "../values/json.js";
import { show, showSome } from "../values/show.js";
import { cellChecker, NO_VALUE, type CellChecker } from "./cell-checker.js";
import type { Problems } from "./problems.js";

/** Marks a field that the data has no column for. That is reported once, elsewhere. */
export const ABSENT = -1;

/** Checks rows against the fields and the keys. One for each file. */
export class RowChecker {
  readonly #cells: CellChecker[];
  readonly #keys: ((values: unknown[], row: number) => void)[];

  constructor(
    private readonly schema: Schema,
    private readonly problems: Problems,
    private readonly decoder: Pick<Decoder, "damage">,
  ) {
    const isKey = (name: string): boolean =>
      schema.keys.some(({ names }) => names.length === 1 && names[0] === name);
    this.#cells = schema.fields.map((field) => cellChecker(field, isKey(field.name), problems));
    this.#keys = schema.keys.map((key) => this.#keyChecker(key));
  }

  /** The row's values in the schema's order, if it passes. `columns` has each field's place. */
  check(cells: readonly unknown[], columns: readonly number[], row: number): unknown[] | undefined {
    const { fields } = this.schema;
    const before = this.problems.count;
    const values = new Array<unknown>(fields.length);
    let isComplete = true;
    let index = 0;
    try {
      for (const checkCell of this.#cells) {
        const column = columns[index] ?? ABSENT;
        let value: unknown;
        if (column === ABSENT) value = fields[index]?.required ? NO_VALUE : null;
        else if (this.#isDamaged(cells[column], row, index)) value = NO_VALUE;
        else value = checkCell(cells[column], row);
        isComplete &&= value !== NO_VALUE;
        values[index++] = value;
      }
    } catch (cause) {
      const field = fields[index]?.name ?? "";
      throw new ContextError(`Could not check row ${row}, field "${field}"`, { cause });
    }
    for (const checkKey of this.#keys) checkKey(values, row);
    return isComplete && this.problems.count === before ? values : undefined;
  }

  #isDamaged(cell: unknown, row: number, index: number): boolean {
    const { damage } = this.decoder;
    if (!damage?.sign.test(typeof cell === "string" ? cell : toJson(cell))) return false;
    const place = { row, field: this.schema.fields[index]?.name };
    this.problems.add("source-error", place, () => `${show(cell)} ${damage.reason}`);
    return true;
  }

  #keyChecker({ code, names }: Key): (values: unknown[], row: number) => void {
    const members = this.schema.fields
      .map(({ name, type }, index) => ({ name, type, index }))
      .filter(({ name }) => names.includes(name));
    const field = members.length === 1 ? names[0] : undefined;
    const what = members.map(({ name }) => name).join(", ");
    const seen = new FirstRows();

    return (values, row) => {
      if (members.some(({ index }) => values[index] === null || values[index] === NO_VALUE)) return;
      const parts = members.map(({ type, index }) => keyOf(type, values[index]));
      const first = seen.claim(parts.length === 1 ? parts[0] : toJson(parts), row);
      if (first === undefined) return;
      const shown = (): string => showSome(members.map(({ index }) => values[index]));
      this.problems.add(
        code,
        { row, field },
        () => `${shown()} is already the key (${what}) of row ${first}`,
      );
    };
  }
}
