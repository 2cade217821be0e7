import { formats, type Format, type Row, type Source } from "../../contracts/format.js";
import { LIMITS } from "../../limits.js";
import { ArraySplitter } from "../../read/array-splitter.js";
import { TooLargeError } from "../../refusals.js";

formats.register("json", {
  description: "A JSON array of objects, or of arrays with the header first",
  aliases: [".json", "application/json"],
  create: (): Format => ({ recognizes: (head) => /^\s*\[\s*[[\]{]/.test(head), read }),
});

async function* read({ text, size = 0 }: Source): AsyncGenerator<Row[]> {
  const splitter = new ArraySplitter();
  let bytes = 0;
  for await (const piece of text) {
    bytes += Buffer.byteLength(piece);
    if (Math.max(size, bytes) > LIMITS.jsonDocument) {
      const help = "Save it as JSON Lines, which has no limit.";
      throw new TooLargeError({ what: "A JSON document", limit: LIMITS.jsonDocument }, { help });
    }
    yield [...splitter.write(piece)];
  }
  yield splitter.end();
}
