import { formats, type Format } from "../../contracts/format.js";
import { readDelimited } from "../../read/delimited.js";

formats.register("tsv", {
  description: "Text delimited by tabs",
  aliases: [".tsv", ".tab", "text/tab-separated-values"],
  create: (): Format => ({ read: (source) => readDelimited(source, "\t") }),
});
