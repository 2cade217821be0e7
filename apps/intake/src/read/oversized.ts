import type { Row } from "../contracts/format.js";
import { describeSize, LIMITS } from "../limits.js";

export function oversized(row: number): Row {
  const fault = `The record is longer than ${describeSize(LIMITS.record)}, or a quote is left open`;
  return { row, fault, fatal: true };
}

/** The start of a record that goes on in the next piece of text. */
export class Unfinished {
  #text = "";
  /** Counted as it comes: measuring the whole text each time would take quadratic time. */
  #bytes = 0;

  get isOversized(): boolean {
    return this.#bytes > LIMITS.record;
  }

  add(text: string): void {
    this.#text += text;
    this.#bytes += Buffer.byteLength(text);
  }

  /** The whole record, given its end. */
  finish(end = ""): string {
    const text = this.#text + end;
    [this.#text, this.#bytes] = ["", 0];
    return text;
  }
}
