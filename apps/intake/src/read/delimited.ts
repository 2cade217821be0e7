import { Parser } from "csv-parse";
import type { Row, Source } from "../contracts/format.js";
import { LIMITS } from "../limits.js";
import { CSV_OPTIONS, findLayout } from "./layout.js";
import { oversized } from "./oversized.js";

/** The rows of CSV or TSV text. `usual` is the delimiter when the header fits several. */
export async function* readDelimited(source: Source, usual: string): AsyncGenerator<Row[]> {
  const { delimiter, above, offset } = findLayout(source, usual);
  yield above;
  const parser = new RowParser(delimiter, above.length + 1);
  let skip = offset;
  for await (const piece of source.text) {
    yield await parser.feed(Buffer.from(piece).subarray(skip));
    skip = 0;
  }
  yield await parser.feed();
}

/** csv-parse, handing over its records in batches. A stream would pay for a promise on each. */
class RowParser extends Parser {
  #batch: Row[] = [];
  #row: number;
  /** The bytes of the records in this batch and of the unfinished one, and where they start. */
  #window = Buffer.alloc(0);
  #windowStart = 0;
  #recordStart = 0;

  constructor(delimiter: string, headerRow: number) {
    super({ ...CSV_OPTIONS, delimiter });
    this.#row = headerRow;
    this.on("error", () => undefined); // `feed` hears of it through its callback.
  }

  /** The rows that these bytes complete. Without bytes, the input has ended. */
  async feed(bytes?: Buffer): Promise<Row[]> {
    const unfinished = this.#window.subarray(this.#recordStart - this.#windowStart);
    this.#window = Buffer.concat(bytes ? [unfinished, bytes] : [unfinished]);
    this.#windowStart = this.#recordStart;
    this.#batch = [];
    if (unfinished.length > LIMITS.record + 8) return [oversized(this.#row)];

    const error = await new Promise((done) =>
      bytes ? this.write(bytes, done) : this.end(() => done(this.errored)),
    );
    // With everything else relaxed, this is the one complaint that the parser has left.
    if (error) this.#batch.push({ row: this.#row, fault: "A quote is never closed", fatal: true });
    return this.#batch;
  }

  override push(cells: string[] | null): boolean {
    if (cells === null) return true;
    this.#batch.push(this.#toRow(cells, this.#row++, this.info.bytes));
    this.#recordStart = this.info.bytes;
    // The parser builds an error, thirty times the cost of a row, for each record that is not as
    // wide as the first. This makes every record the first.
    (this.info as { records: number }).records = 0;
    return true;
  }

  #toRow(cells: string[], row: number, end: number): Row {
    if (end - this.#recordStart > LIMITS.record + 2) return oversized(row);
    if (!cells.some(startsWithQuote)) return { row, cells };

    // `relax_quotes` is on so that 5" reads as written. It also lets a badly quoted cell through,
    // with its quotes. A cell that rightly starts with one has them all doubled in the file.
    const raw = this.#window.toString(
      "utf8",
      this.#recordStart - this.#windowStart,
      end - this.#windowStart,
    );
    const broken = cells.findIndex(
      (cell) => startsWithQuote(cell) && !raw.includes(`"${cell.replaceAll('"', '""')}"`),
    );
    if (broken === -1) return { row, cells };
    return {
      row,
      fault: `Broken quoting in column ${broken + 1}: quotes must enclose the whole cell, and one inside it is written twice`,
      // Past a line end there is no telling where the next row starts, and rows need a header.
      fatal: /[\r\n]/.test(raw.trimEnd()) || this.#recordStart === 0,
    };
  }
}

function startsWithQuote(cell: string): boolean {
  return cell.startsWith('"') || (cell.startsWith(" ") && cell.trimStart().startsWith('"'));
}
