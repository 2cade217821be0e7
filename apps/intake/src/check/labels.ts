import type { Schema } from "../schema/schema.js";
import { show } from "../values/show.js";
import type { Problems } from "./problems.js";

/** Matches a header's labels, or a record's keys, with the schema's fields. */
export class Labels {
  readonly #exact: Map<string, number>;
  readonly #loose = new Map<string, number | undefined>();
  readonly allowsExtra: boolean;
  readonly allowsAbsent: boolean;

  constructor(
    { fields, fieldsMatch }: Schema,
    private readonly problems: Problems,
  ) {
    this.#exact = new Map(fields.map(({ name }, index) => [name, index]));
    for (const [name, index] of this.#exact) {
      // Where the schema itself tells `id` from `ID`, so must the data.
      this.#loose.set(loosely(name), this.#loose.has(loosely(name)) ? undefined : index);
    }
    this.allowsExtra = fieldsMatch === "subset" || fieldsMatch === "partial";
    this.allowsAbsent = fieldsMatch === "superset" || fieldsMatch === "partial";
  }

  /** The index of the field that a label names. */
  find(label: string): number | undefined {
    return (
      this.#exact.get(label) ?? this.#exact.get(label.trim()) ?? this.#loose.get(loosely(label))
    );
  }

  reportExtra(label: string, row: number): void {
    if (this.allowsExtra) return;
    const place = { row, field: label.slice(0, 200) };
    this.problems.add("extra-label", place, () => `The schema has no field ${show(label)}`);
  }

  /** Even where no field in particular is needed, one at least is. */
  reportNoMatch(row?: number): void {
    this.problems.add("missing-label", { row }, "The data has none of the schema's fields");
  }
}

function loosely(label: string): string {
  return label.normalize().trim().replace(/\s+/g, " ").toLowerCase();
}
