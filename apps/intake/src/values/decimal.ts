/** A number that a double would round. It keeps its digits as they were written. */
export class Decimal {
  constructor(readonly text: string) {}

  /** The nearest double. */
  valueOf(): number {
    return Number(this.text);
  }

  toString(): string {
    return this.text;
  }
}

/** A value has one form only: it is a `Decimal` exactly when a double will not do. */
export type Numeric = number | Decimal;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "number" || value instanceof Decimal;
}

/**
 * The value of unsigned digits with at most one `point` (a character code), if there are few enough to be exact.
 * Most cells are such, and this spares them a pattern and a call to `Number`.
 */
export function readPlain(text: string, point: number): number | undefined {
  if (text.length === 0 || text.length > 15) return undefined;
  let digits = 0;
  let scale = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) {
      digits = digits * 10 + code - 48;
      scale *= 10;
    } else if (code === point && scale === 0 && at > 0) scale = 1;
    else return undefined;
  }
  return scale === 0 ? digits : digits / scale;
}

/** The value of a literal such as `-012.50` or `1e3`, with no digit lost. */
export function toNumeric(literal: string): Numeric {
  const double = Number(literal);
  const size = Math.abs(double);
  const isSafe = size <= Number.MAX_SAFE_INTEGER;
  // Fifteen digits fit any double but the tiniest, which spares most cells the comparison below.
  if (isSafe && literal.length <= (size > 1e-300 ? 15 : 5)) return double;
  if (isSafe && canonical(double) === canonical(literal)) return double;
  // JSON allows no plus sign, no leading zero and no point without a digit on each side.
  return new Decimal(literal.replace(/^\+?(-?)0*(\d?)/, spellStart).replace(/\.(?!\d)/, ""));
}

const spellStart = (_: string, sign: string, digit: string): string => sign + (digit || "0");

/** The same text for equal numbers, however they were written. */
export function canonical(value: Numeric | string): string {
  const { sign, digits, point } = split(value);
  return `${sign < 0 ? "-" : ""}0.${digits}e${point}`;
}

export function isWhole(value: Numeric): boolean {
  if (typeof value === "number") return Number.isInteger(value);
  const { digits, point } = split(value);
  return digits.length <= point;
}

export function compareNumerics(a: Numeric, b: Numeric): number {
  if (typeof a === "number" && typeof b === "number") return a === b ? 0 : a - b;
  if (typeof a === "number" && !Number.isFinite(a)) return a;
  if (typeof b === "number" && !Number.isFinite(b)) return -b;
  const [x, y] = [split(a), split(b)];
  return x.sign - y.sign || x.sign * (x.point - y.point || compareText(x.digits, y.digits));
}

/** By code unit, so that no locale has a say. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** A finite number as sign × 0.digits × 10^point, with no zero at either end of the digits. */
function split(value: Numeric | string): { sign: number; digits: string; point: number } {
  const [, minus, whole = "", fraction = "", exponent = "0"] =
    /^\+?(-?)(\d*)\.?(\d*)(?:e(.+))?$/i.exec(String(value)) ?? [];
  const found = /[1-9](?:\d*[1-9])?/.exec(whole + fraction);
  if (!found) return { sign: 0, digits: "", point: 0 };
  const point = whole.length - found.index + Number(exponent);
  return { sign: minus ? -1 : 1, digits: found[0], point };
}
