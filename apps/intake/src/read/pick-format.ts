import { extname } from "node:path";
import { choose, strategy } from "@muster/strategy";
import { ok, type Result } from "neverthrow";
import { formats, type Format } from "../contracts/format.js";

export interface Clues {
  /** A format's name, from the user. */
  format?: string | undefined;
  mediaType?: string | undefined;
  fileName?: string | undefined;
  head: string;
}

const named = (name: string, keyOf: (clues: Clues) => string | undefined) =>
  strategy(name, (clues: Clues) => formats.create(keyOf(clues) ?? ""), {
    when: (clues: Clues) => formats.has(keyOf(clues) ?? ""),
  });

const byContent = strategy("content", ({ head }: Clues) => {
  for (const key of formats.keys()) {
    const format = formats.create(key);
    if (format.isOk() && format.value.recognizes?.(head)) return ok(format.value);
  }
  // Nothing marks a text as delimited, so it is what remains.
  return formats.create("csv");
});

const picker = choose([
  named("flag", ({ format }) => format),
  named("media type", ({ mediaType }) => mediaType),
  named("extension", ({ fileName }) => extname(fileName ?? "")),
  byContent,
]);

/** The format that the most trustworthy clue points to. */
export function pickFormat(clues: Clues): Result<Format, unknown> {
  return picker.run(clues);
}
