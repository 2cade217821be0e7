import { parse, type Options } from "csv-parse/sync";
import type { Row, Source } from "../contracts/format.js";

/** Left to itself, csv-parse takes the first line end for the only kind, and merges other rows. */
export const CSV_OPTIONS = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
} satisfies Options;

const ROWS_SEARCHED = 50;

export interface Layout {
  delimiter: string;
  /** A space follows every delimiter, and is no part of the value. */
  isSpaced: boolean;
  /** The rows above the header. */
  above: Row[];
  /** Where the header starts in the first piece of text. */
  offset: number;
}

/** Finds the delimiter and the header together: they are what brings out the most field names. */
export function findLayout(source: Source, usual: string): Layout {
  // A spreadsheet obeys this line and does not show it, so it has no row number.
  const [sepLine = "", declared] =
    /^"?sep=([^"\r\n])"?[,;\t]*(?:\r\n|\n|\r)/i.exec(source.head) ?? [];
  const given = source.delimiter ?? declared;
  const delimiters = given ? [given] : [source.likelyDelimiter ?? usual, ",", ";", "\t", "|"];
  const sample = source.head.slice(sepLine.length);

  const best = [...new Set(delimiters)]
    .map((delimiter) => tryDelimiter(sample, delimiter, source.isField))
    .reduce((a, b) => ((b.matches - a.matches || b.columns - a.columns) > 0 ? b : a));
  const skipped = Buffer.from(sample).toString("utf8", 0, best.bytesAbove);
  return { ...best, offset: sepLine.length + skipped.length };
}

function tryDelimiter(
  sample: string,
  delimiter: string,
  isField: Source["isField"],
): Omit<Layout, "offset"> & { bytesAbove: number; matches: number; columns: number } {
  const rows: { cells: string[]; filled: string[]; matches: number; end: number }[] = [];
  parse(sample, {
    ...CSV_OPTIONS,
    delimiter,
    to: ROWS_SEARCHED,
    skip_records_with_error: true, // The sample may end inside a quote.
    on_record(cells, { bytes }) {
      const filled = cells.filter((cell) => cell.trim() !== "");
      rows.push({ cells, filled, matches: new Set(filled.filter(isField)).size, end: bytes });
      return null;
    },
  });

  const matches = Math.max(0, ...rows.map((row) => row.matches));
  const index = Math.max(
    0,
    rows.findIndex((row) => row.matches === matches && row.filled.length > 0),
  );
  const width = rows[index]?.filled.length ?? 0;
  const isSetApart = rows[index - 1]?.filled.length === 0;

  const table = rows.slice(index).filter(({ filled }) => filled.length > 1);
  const isSpaced =
    table.length > 1 &&
    table.every(({ cells }) => /^(?: |$)/.test(cells[1] ?? "")) &&
    table[0]?.cells.slice(1).every((label) => label.startsWith(" ")) === true;

  const above = rows.slice(0, index).map(({ filled }, at): Row => {
    const row = at + 1;
    if (filled.length === 0) return { row, cells: [] };
    // Sorting a sheet can move the header down, and the rows above it are then no title.
    const isTitle = isSetApart || filled.length === 1 || filled.length < width;
    if (isTitle) return { row, title: filled.join(delimiter) };
    return { row, fault: `Looks like data, but is above the header in row ${index + 1}` };
  });
  const columns = rows[index]?.cells.length ?? 0;
  return { delimiter, isSpaced, above, bytesAbove: rows[index - 1]?.end ?? 0, matches, columns };
}
