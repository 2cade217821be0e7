import * as fs from "node:fs";
import { err, ok } from "neverthrow";
import { z } from "zod";
import { Unavailable } from "../contracts/errors.js";
import { providers } from "../contracts/provider.js";

providers.register("file", {
  description: "Appends each message to a file, as a line of JSON",
  options: z.strictObject({ path: z.string().min(1) }),
  create({ path }) {
    let file = fs.openSync(path, "a", 0o600);
    return {
      // Sync, so that two long messages cannot interleave.
      send(message) {
        if (fs.statSync(path, { throwIfNoEntry: false })?.ino !== fs.fstatSync(file).ino) {
          const rotated = file;
          file = fs.openSync(path, "a", 0o600);
          fs.closeSync(rotated);
        }
        const { size } = fs.fstatSync(file);
        const start = size > 0 && endsMidLine(path, size) ? "\n" : "";
        const line = Buffer.from(`${start}${JSON.stringify(message)}\n`);
        const written = fs.writeSync(file, line);
        if (written === line.length) return ok();
        // Remove the half line, unless another process has appended to it.
        if (fs.fstatSync(file).size === size + written) fs.ftruncateSync(file, size);
        return err(new Unavailable({ reason: "the disk is full" }));
      },
      close: () => fs.closeSync(file),
    };
  },
});

/** A crash, or another writer, may have left half a line. */
function endsMidLine(path: string, size: number): boolean {
  const [file, last] = [fs.openSync(path, "r"), Buffer.from("\n")];
  fs.readSync(file, last, 0, 1, size - 1);
  fs.closeSync(file);
  return last.toString() !== "\n";
}
