import { LONGEST_TEXT } from "./clip.js";
import { maskText } from "./mask-text.js";
import { isSecretKey, type IsSecret } from "./redact.js";
import { read, readLength } from "./read.js";
import { describe } from "./describe.js";
import type { Path } from "./failure.js";

export const MAX_DEPTH = 32;
export const MAX_ERRORS = 2000;
export const MAX_VALUES = 10_000;
const MAX_BYTES = 4_000_000;
const MAX_BYTES_PER_CHARACTER = 8;

/** The marks for a part that was cut, and for an object that is inside itself. */
export const TRUNCATED = "[Truncated]";
export const CIRCULAR = "[Circular]";

/** The limits of one pass over an error. They keep a hostile or enormous error cheap to show. */
export class Budget {
  /** How many more values of data may be taken. */
  values = MAX_VALUES;
  readonly #isSecret: IsSecret;
  #errors: number;
  #bytes: number;
  /**
   * The text that was counted at its largest possible size. It is measured only when the bytes run
   * out, since measuring is a quarter of the cost of a small error.
   */
  #unmeasured = "";

  constructor(errors = MAX_ERRORS, isSecret: IsSecret = isSecretKey, bytes = MAX_BYTES) {
    this.#isSecret = isSecret;
    this.#bytes = bytes;
    this.#errors = errors;
  }

  /** Whether there is room for one more error, `depth` levels down. If so, it is counted. */
  takeError(depth = 0): boolean {
    // The approximate size of the keys and punctuation around an error.
    return depth < MAX_DEPTH && this.#errors-- > 0 && this.#takeBytes(64);
  }

  /** Whether there is room for one more value of data, which is then counted. */
  takeValue(): boolean {
    return this.values-- > 0 && this.#takeBytes(16);
  }

  /** Masks and clips `text`, and counts the result. */
  text(text: string): string {
    return text && this.spend(maskText(text, LONGEST_TEXT, this.#isSecret));
  }

  /** Counts at least the size of `text` as JSON in UTF-8, and returns it unchanged. */
  spend(text: string): string {
    this.#bytes -= MAX_BYTES_PER_CHARACTER * text.length;
    this.#unmeasured += text;
    return text;
  }

  /** Copies an untrusted path, so that it holds only strings and finite numbers. */
  path(path: unknown): Path {
    const keys: (string | number)[] = [];
    for (let index = 0, length = readLength(path) ?? 0; index < length; index++) {
      if (!this.#takeBytes(4) && index >= MAX_DEPTH) return [...keys, TRUNCATED];
      const key = read(path, index);
      if (typeof key === "number" && Number.isFinite(key)) keys.push(key);
      else keys.push(this.text(typeof key === "string" ? key : describe(key)));
    }
    return keys;
  }

  #takeBytes(bytes: number): boolean {
    if ((this.#bytes -= bytes) > 0) return true;
    this.#bytes += MAX_BYTES_PER_CHARACTER * this.#unmeasured.length - size(this.#unmeasured);
    this.#unmeasured = "";
    return this.#bytes > 0;
  }
}

function size(text: string): number {
  return JSON.stringify(text).length + 2 * text.replace(/[^\u0080-\uffff]+/g, "").length;
}
