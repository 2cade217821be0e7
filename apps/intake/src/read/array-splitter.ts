import type { Row } from "../contracts/format.js";
import { readJsonRecord } from "./json-record.js";
import { oversized, Unfinished } from "./oversized.js";

const NOT_ONE_ARRAY =
  "The document must be one JSON array; for a record a line, use the format jsonl";

/**
 * Cuts a JSON array into its items as the text arrives. Parsing it whole would hold all of it in
 * memory, and could not say in which record a mistake is.
 */
export class ArraySplitter {
  #place: "before" | "inside" | "after" = "before";
  #depth = 0;
  #inString = false;
  #isEscaped = false;
  readonly #item = new Unfinished();
  #row = 0;

  *write(text: string): Generator<Row> {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const char = text.charAt(at);
      if (this.#place === "before" && char === "[") {
        this.#place = "inside";
        start = at + 1;
      } else if (this.#place !== "inside") {
        if (char.trim() === "") continue;
        yield { row: this.#row + 1, fault: NOT_ONE_ARRAY, fatal: true };
        return;
      } else if (this.#endsItem(char)) {
        const item = this.#item.finish(text.slice(start, at)).trim();
        start = at + 1;
        if (char === "]") this.#place = "after";
        if (item !== "") yield readJsonRecord(item, ++this.#row, true);
        else if (char === "," || this.#row > 0)
          yield this.#fault("a comma with no record after it");
      }
    }
    if (this.#place === "inside") this.#item.add(text.slice(start));
    if (this.#item.isOversized) yield oversized(this.#row + 1);
  }

  end(): Row[] {
    return this.#place === "after" ? [] : [this.#fault("the text ends before the array does")];
  }

  #endsItem(char: string): boolean {
    if (this.#isEscaped) this.#isEscaped = false;
    else if (char === '"') this.#inString = !this.#inString;
    else if (this.#inString) this.#isEscaped = char === "\\";
    else if (this.#depth === 0 && (char === "," || char === "]")) return true;
    else if (char === "[" || char === "{") this.#depth++;
    else if (char === "]" || char === "}") this.#depth--;
    return false;
  }

  #fault(what: string): Row {
    return { row: this.#row + 1, fault: `Broken JSON: ${what}`, fatal: true };
  }
}
