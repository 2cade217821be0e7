// What the bytes of a file say about it.

const SAVE_AS = "save it as CSV in UTF-8";

/** Each start is written a byte a character. */
const NOT_TEXT: [start: string, what: string][] = [
  ["PK\x03\x04", `a spreadsheet (.xlsx, .ods) or a zip archive; ${SAVE_AS}`],
  ["\xd0\xcf\x11\xe0", `an Excel spreadsheet (.xls); ${SAVE_AS}`],
  ["\x1f\x8b", "a gzip archive; unpack it first"],
  ["%PDF-", "a PDF document"],
  ["PAR1\x15", "a Parquet file"],
  ["SQLite format 3\0", "an SQLite database"],
  ["\xff\xfe\0\0", `UTF-32 text; ${SAVE_AS}`],
  ["\0\0\xfe\xff", `UTF-32 text; ${SAVE_AS}`],
];

const BYTE_ORDER_MARKS: [start: string, encoding: string][] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

function lookUp(table: [string, string][], head: Buffer): string | undefined {
  const text = head.toString("latin1", 0, 16);
  return table.find(([start]) => text.startsWith(start))?.[1];
}

/** What the file is, if it is of a well-known kind that cannot be read as text. */
export function binaryKind(head: Buffer): string | undefined {
  return lookUp(NOT_TEXT, head);
}

/** Text may hold a stray control character, but not one in every thirty. */
export function looksBinary(head: string): boolean {
  const sample = head.slice(0, 1024);
  const controls = sample.match(/(?![\s\x7f-\x9f])\p{Cc}/gu)?.length ?? 0;
  return sample.includes("\0") && controls > 2 + sample.length / 30;
}

export function markedEncoding(head: Buffer): string | undefined {
  return lookUp(BYTE_ORDER_MARKS, head);
}

/** UTF-16 without a mark shows in its delimiters and digits: a zero byte, always on the same side. */
export function unmarkedUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, 1024);
  const zeros = (side: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < 2 + sample.length / 16 + 8 * Math.min(even, odd)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** The bytes that continue a UTF-8 character, as Windows-1252 shows them. */
const TAIL = String.raw`[\x81-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]`;
/** Those that also follow an accented letter in real text, as in NESTLÉ® or „Fuß“. */
const USUAL = String.raw`(?:\xa0${TAIL}?|[\xad‘’“”«»‹›…–—®™©°¹²³¼½¾£·•†´šžŠŽ])`;
/** Â, Ã, Ð and Ñ start most UTF-8, so they are believed only late in a word of capitals. */
const REAL = String.raw`(?:[^ÂÃÐÑ]|(?<=[A-ZÇ]{2}).)${USUAL}{1,3}(?!${TAIL})`;

/** Finds UTF-8 in a text that was read as Windows-1252: Ã© for é. */
export const UTF8_AS_1252 = new RegExp(
  `(?=[Â-ß]${TAIL}|[à-ï]${TAIL}{2}|[ð-ô]${TAIL}{3})(?!${REAL})`,
);
