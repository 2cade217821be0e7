import { formats, type Format, type Row, type Source } from "../../contracts/format.js";
import { readJsonRecord } from "../../read/json-record.js";
import { isOversized, oversized } from "../../read/oversized.js";

formats.register("jsonl", {
  description: "JSON Lines: an object or an array on each line",
  aliases: [
    ...["ndjson", ".jsonl", ".ndjson"],
    ...["application/jsonl", "application/x-ndjson", "application/x-jsonlines"],
  ],
  create: (): Format => ({ recognizes: (head) => /^\s*(?:\{\s*["}]|\[\s*")/.test(head), read }),
});

async function* read({ text }: Source): AsyncGenerator<Row[]> {
  let row = 0;
  let rest = "";
  const toRow = (line: string): Row =>
    line.trim() === "" ? { row: ++row, cells: [] } : readJsonRecord(line, ++row, false);

  for await (const piece of text) {
    // A final CR is held back, since the next piece may start with its LF.
    const lines = (rest + piece).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield lines.map(toRow);
    if (isOversized(rest)) yield [oversized(row + 1)];
  }
  if (rest !== "") yield [toRow(rest)];
}
