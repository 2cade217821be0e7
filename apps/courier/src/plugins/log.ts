import { serializeError } from "@muster/result";
import { pino } from "pino";
import { z } from "zod";
import { host } from "../contracts/host.js";

const level = z.enum(["silent", "error", "warn", "info", "debug"]).default("info");

host.register("log", {
  description: "JSON lines on standard output",
  options: z.strictObject({ level }),
  // pino's own writer never lets the process exit while the disk is full or the reader has stalled.
  start({ options: { level }, fail }) {
    let firstError: Error | undefined;
    const onWritten = (error?: NodeJS.ErrnoException | null): void => {
      if (error && error.code !== "EPIPE") fail((firstError ??= error));
    };
    const stdout = process.stdout.on("error", () => undefined);
    const write = (line: string): void => {
      if (stdout.writableLength < 64_000_000) stdout.write(line, onWritten);
      else onWritten(new Error("64 MB of the log are unread"));
    };
    return pino({ level, serializers: { err: serializeError } }, { write });
  },
});
