import { parse } from "csv-parse/sync";
import type { Row, Source } from "../contracts/format.js";
import { UnsupportedError } from "../refusals.js";
import { escapeRegExp } from "../values/escape-regexp.js";
import { BLOCK_SIZE } from "./blocks.js";
import { CSV_OPTIONS, findLayout, type Layout } from "./layout.js";
import { RowParser } from "./row-parser.js";

/** The rows of CSV or TSV text. `usual` is the delimiter when the header fits several. */
export async function* readDelimited(source: Source, usual: string): AsyncGenerator<Row[]> {
  // Some programs export such markup under a spreadsheet's name.
  if (/^\s*<(?:\?xml|!doctype|html|table)\b/i.test(source.head)) {
    throw new UnsupportedError({ message: "The file is HTML or XML; save it as CSV in UTF-8" });
  }
  const layout = findLayout(source, usual);
  yield layout.above;

  let row = layout.above.length + 1;
  let skip = layout.offset;
  let rest = "";
  let parser: RowParser | undefined;
  for await (const piece of source.text) {
    const text = rest + piece.slice(skip);
    skip = 0;
    const lines = parser ? undefined : splitLines(text, layout);
    rest = lines?.rest ?? "";
    if (lines) yield lines.records.map((cells) => ({ row: row++, cells }));
    // From the first piece that is not plain, the parser reads all that is left.
    else yield await (parser ??= new RowParser(layout, row)).feed(Buffer.from(text));
  }
  parser ??= new RowParser(layout, row);
  if (rest !== "") yield await parser.feed(Buffer.from(rest));
  yield await parser.feed();
}

/**
 * The records of plain text: a record a line, and any quotes in order. A line without quotes then
 * needs only splitting, which is several times faster than the parser.
 */
function splitLines(
  text: string,
  { delimiter, isSpaced }: Layout,
): { records: string[][]; rest: string } | undefined {
  // A final CR is held back, since the next piece may start with its LF.
  const lines = text.split(/\r\n|\n|\r(?!$)/);
  const rest = lines.pop() ?? "";
  if (isSpaced || delimiter.length > 1 || rest.length > BLOCK_SIZE) return undefined;

  const cell = `(?:"[^"]*(?:""[^"]*)*"|[^"${escapeRegExp(delimiter)}]*)`;
  const record = new RegExp(`^${cell}(?:${escapeRegExp(delimiter)}${cell})*$`);
  const quoted = lines.filter(hasQuote);
  if (!quoted.every((line) => record.test(line))) return undefined;

  const parsed = parse(quoted.join("\n"), { ...CSV_OPTIONS, delimiter }).reverse();
  return {
    records: lines.map((line) => (hasQuote(line) ? (parsed.pop() ?? []) : line.split(delimiter))),
    rest,
  };
}

const hasQuote = (line: string): boolean => line.includes('"');
