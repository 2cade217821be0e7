import { LONGEST_TEXT } from "./clip.js";
import { maskText } from "./mask-text.js";
import { isSecretKey } from "./redact.js";
import type { IsSecret } from "./redact.js";
import { read, readLength } from "./read.js";
import { describe } from "./describe.js";
import type { Path } from "./failure.js";

export const MAX_DEPTH = 32;
export const MAX_ERRORS = 2000;
export const MAX_VALUES = 10_000;
const MAX_BYTES = 4_000_000;

/** What stands where a walk stopped, and where it met an object inside itself. */
export const TRUNCATED = "[Truncated]";
export const CIRCULAR = "[Circular]";

/** What one walk may still spend. It is what keeps a hostile or enormous error cheap to show. */
export class Budget {
  /** How many more values of data may be taken. */
  valuesLeft = MAX_VALUES;
  readonly #isSecret: IsSecret;
  #errors: number;
  #bytes: number;
  /** Texts that were counted at their worst. Measuring them is a quarter of a small error's cost. */
  readonly #unmeasured: string[] = [];

  constructor(errors = MAX_ERRORS, isSecret: IsSecret = isSecretKey, bytes = MAX_BYTES) {
    this.#isSecret = isSecret;
    this.#bytes = bytes;
    this.#errors = errors;
  }

  /** Whether there is room for one more error, which is then counted. */
  takeError(): boolean {
    // About what the keys and punctuation around an error come to.
    return this.#errors-- > 0 && this.#takeBytes(64);
  }

  /** Whether there is room for one more value of data, which is then counted. */
  takeValue(): boolean {
    return this.valuesLeft-- > 0 && this.#takeBytes(16);
  }

  /** Gives `text` back masked and clipped, and counts it. */
  text(text: string): string {
    return text && this.spend(maskText(text, LONGEST_TEXT, this.#isSecret));
  }

  /** Counts `text` at its size as JSON in UTF-8, at most, and gives it back as it is. */
  spend(text: string): string {
    this.#bytes -= worstSize(text);
    this.#unmeasured.push(text);
    return text;
  }

  /** A copy of what should be a path, holding only strings and finite numbers. */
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
    for (const text of this.#unmeasured.splice(0)) this.#bytes += worstSize(text) - size(text);
    return this.#bytes > 0;
  }
}

function size(text: string): number {
  return JSON.stringify(text).length + 2 * text.replace(/[^\u0080-\uffff]+/g, "").length;
}

function worstSize(text: string): number {
  return 8 * text.length + 2;
}

/** Whether a walk that is inside the errors `above` may enter one more, which is then counted. */
export function hasRoom({ above, budget }: { above: unknown[]; budget: Budget }): boolean {
  return above.length < MAX_DEPTH && budget.takeError();
}
