/** Names a wrong argument for a message. Of an object or a string it tells only the type. */
export function describeType(value: unknown): string {
  if (value == null || typeof value === "number" || typeof value === "boolean")
    return String(value);
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** `misuse("fn", "a function", 7)` is the TypeError "Expected fn to be a function, got 7". */
export function misuse(what: string, expected: string, value: unknown): TypeError {
  return new TypeError(`Expected ${what} to be ${expected}, got ${describeType(value)}`);
}

/** Throws a TypeError unless `value` is a function. */
export function expectFunction(what: string, value: unknown): void {
  if (typeof value !== "function") throw misuse(what, "a function", value);
}

/** Throws a TypeError unless `value` is an object. Else `retry(s, 3)` would run on the defaults. */
export function expectObject(what: string, value: unknown): asserts value is object {
  if (typeof value !== "object" || !value) throw misuse(what, "an object", value);
}

/** Throws a TypeError unless `value` is a string with something in it. */
export function expectName(what: string, value: unknown): void {
  if (typeof value !== "string" || !value) throw misuse(what, "a non-empty string", value);
}

/** Throws unless `value` is a number of `min` or more. `Infinity` passes; `NaN` does not. */
export function expectNumber(what: string, value: unknown, min = 0): asserts value is number {
  if (typeof value !== "number") throw misuse(what, "a number", value);
  if (!(value >= min)) throw new RangeError(`Expected ${what} to be at least ${min}, got ${value}`);
}

/** Like {@link expectNumber}, and refuses fractions. */
export function expectCount(what: string, value: unknown, min = 1): asserts value is number {
  expectNumber(what, value, min);
  if (Math.floor(value) !== value) {
    throw new RangeError(`Expected ${what} to be a whole number, got ${value}`);
  }
}

/** Throws a RangeError if `value` is above `max`. */
export function expectAtMost(what: string, value: number, max: number): void {
  if (value > max) throw new RangeError(`Expected ${what} to be at most ${max}, got ${value}`);
}

/** Throws a TypeError unless `value` is absent or an AbortSignal, from whatever realm. */
export function expectSignal(value: unknown): void {
  const signal = value as Partial<AbortSignal> | null | undefined;
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw misuse("signal", "an AbortSignal", value);
  }
}

/** Throws a TypeError unless `value` is a Standard Schema. */
export function expectSchema(what: string, value: unknown): void {
  const schema = value as { "~standard"?: { validate?: unknown } } | null | undefined;
  if (typeof schema?.["~standard"]?.validate === "function") return;
  throw misuse(what, "a Standard Schema (zod, valibot, arktype…)", value);
}
