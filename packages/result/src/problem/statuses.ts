import { expectAtMost, expectCount, isPlainObject, misuse } from "@muster/internal";

/** HTTP statuses from 400 to 599, by the `name` of errors that have none. `_` is for all the rest. */
export type Statuses = Readonly<Record<string, number | undefined>>;

/** Throws unless `statuses` is absent or holds error statuses only. */
export function checkStatuses(statuses: unknown): void {
  if (statuses === undefined) return;
  if (!isPlainObject(statuses)) throw misuse("statuses", "an object of statuses by name", statuses);
  for (const [name, status] of Object.entries(statuses)) {
    if (status === undefined) continue;
    expectCount(`statuses.${name}`, status, 400);
    expectAtMost(`statuses.${name}`, status, 599);
  }
}

/** Whether `value` is a whole number from 400 to 599. */
export function isErrorStatus(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 400 && value <= 599;
}
