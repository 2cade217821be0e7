import { formats, type Format } from "../../contracts/format.js";
import { readDelimited } from "../../read/delimited.js";

formats.register("csv", {
  description: "Text delimited by commas, semicolons, tabs or bars",
  // Browsers on Windows give every CSV file the last of these.
  aliases: [".csv", "text/csv", "application/csv", "application/vnd.ms-excel"],
  create: (): Format => ({ read: (source) => readDelimited(source, ",") }),
});
