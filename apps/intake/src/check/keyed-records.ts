import type { Schema } from "../schema/schema.js";
import { show } from "../values/show.js";
import type { Labels } from "./labels.js";
import type { Problems } from "./problems.js";
import { ABSENT } from "./row-checker.js";

/** Bounds the memory that a file with ever new keys can take. Later ones are reported each time. */
const KEYS_REMEMBERED = 10_000;

/**
 * Lines JSON objects up with the fields. They have no header, so a key that is left out is a
 * missing value in its row, unless no record has it: that is one missing column.
 */
export class KeyedRecords {
  /** For each field, the index of its cell; `ABSENT` until a record has had it. */
  readonly columns: number[];
  readonly #extras = new Set<string>();
  /** The first records' rows, as many as a report can list, and the number of all. */
  readonly #firstRows: number[] = [];
  #count = 0;

  constructor(
    private readonly schema: Schema,
    private readonly labels: Labels,
    private readonly problems: Problems,
  ) {
    this.columns = schema.fields.map(() => ABSENT);
  }

  /** The record's values in the schema's order, unless two of its keys name one field. */
  toCells(record: Readonly<Record<string, unknown>>, row: number): unknown[] | undefined {
    const cells = new Array<unknown>(this.columns.length).fill(undefined);
    for (const key of Object.keys(record)) {
      const index = this.labels.find(key);
      if (index === undefined) {
        this.#meetExtra(key, row);
        continue;
      }
      if (this.columns[index] === ABSENT) this.#meetField(index);
      if (cells[index] !== undefined) {
        const field = this.schema.fields[index]?.name;
        this.problems.add("duplicate-label", { row, field }, `${show(key)} is its second key`);
        return undefined;
      }
      cells[index] = record[key];
    }
    if (this.#count++ < this.problems.maxErrors) this.#firstRows.push(row);
    return cells;
  }

  /** Reports the fields that no record had. */
  finish(): void {
    const { fields } = this.schema;
    const absent = fields.filter((_, index) => this.columns[index] === ABSENT);
    for (const { name, required } of absent) {
      const message = `No record has the key ${show(name)}`;
      if (required) this.problems.add("missing-label", { field: name }, message);
      else if (!this.labels.allowsAbsent)
        this.problems.warn("missing-label", { field: name }, message);
    }
    const isReported = this.#extras.size > 0 || absent.some(({ required }) => required);
    if (absent.length === fields.length && !isReported) this.labels.reportNoMatch();
  }

  #meetExtra(key: string, row: number): void {
    if (this.labels.allowsExtra || this.#extras.has(key)) return;
    if (this.#extras.size < KEYS_REMEMBERED) this.#extras.add(key);
    this.labels.reportExtra(key, row);
  }

  /** The data has this field after all, so every record before this one lacked it. */
  #meetField(index: number): void {
    this.columns[index] = index;
    const field = this.schema.fields[index];
    if (!field?.required) return;
    for (let earlier = 0; earlier < this.#count; earlier++) {
      const place = { row: this.#firstRows[earlier], field: field.name };
      this.problems.add("constraint-error", place, "A value is required");
    }
  }
}
