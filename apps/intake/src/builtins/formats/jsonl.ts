import { formats, type Format, type Row, type Source } from "../../contracts/format.js";
import { readJsonRecord } from "../../read/json-record.js";
import { oversized, Unfinished } from "../../read/oversized.js";

formats.register("jsonl", {
  description: "JSON Lines: an object or an array on each line",
  aliases: [
    ...["ndjson", ".jsonl", ".ndjson"],
    ...["application/jsonl", "application/x-ndjson", "application/x-jsonlines"],
  ],
  create: (): Format => ({ recognizes: (head) => /^\s*(?:\{\s*["}]|\[\s*")/.test(head), read }),
});

/** The first line ends by opening a value, or breaks off between two keys. */
const INDENTED = /^\s*(?=[[{]).*(?:[[{][ \t]*[\r\n]|,[ \t]*[\r\n]\s*")/;

async function* read({ text, head }: Source): AsyncGenerator<Row[]> {
  if (/^\s*\[\s*[[{]/.test(head)) {
    yield [{ row: 1, fault: "This is one JSON array: use the format json", fatal: true }];
  } else if (INDENTED.test(head)) {
    const advice = "Give one array of records, or a record on each line as jq -c writes them";
    yield [{ row: 1, fault: `This JSON is spread over several lines. ${advice}`, fatal: true }];
  }
  let row = 0;
  const toRow = (line: string): Row =>
    line.trim() === "" ? { row: ++row, cells: [] } : readJsonRecord(line, ++row, false);

  const line = new Unfinished();
  let isAfterCr = false;
  for await (const piece of text) {
    const ends = piece.slice(isAfterCr && piece.startsWith("\n") ? 1 : 0).split(/\r\n|\n|\r/);
    isAfterCr = piece.endsWith("\r");
    const rest = ends.pop() ?? "";
    yield ends.map((end) => toRow(line.finish(end)));
    line.add(rest);
    if (line.isOversized) yield [oversized(row + 1)];
  }
  const last = line.finish();
  if (last !== "") yield [toRow(last)];
}
