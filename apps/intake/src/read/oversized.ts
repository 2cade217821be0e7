import type { Row } from "../contracts/format.js";
import { describeSize, LIMITS } from "../limits.js";

export function isOversized(record: string): boolean {
  // No character takes more than three bytes a code unit, so short records need no counting.
  return record.length > LIMITS.record / 3 && Buffer.byteLength(record) > LIMITS.record;
}

export function oversized(row: number): Row {
  const fault = `The record is longer than ${describeSize(LIMITS.record)}, or a quote is left open`;
  return { row, fault, fatal: true };
}
