import { serializeError } from "@muster/result";
import { pino } from "pino";
import { z } from "zod";
import { host } from "../contracts/host.js";

const MAX_UNREAD = 64_000_000;

host.register("log", {
  description: "JSON lines on standard output",
  options: z.strictObject({
    level: z.enum(["silent", "error", "warn", "info", "debug"]).default("info"),
  }),
  // pino's own writer never lets the process exit while the disk is full or the reader has stalled.
  start({ options: { level }, fail }) {
    let firstError: Error | undefined;
    const onWritten = (error?: NodeJS.ErrnoException | null): void => {
      if (error && error.code !== "EPIPE") fail((firstError ??= error));
    };
    const stdout = process.stdout.on("error", () => undefined);
    const write = (line: string): void => {
      if (stdout.writableLength < MAX_UNREAD) stdout.write(line, onWritten);
      else onWritten(new Error("Nothing reads the log"));
    };
    return pino({ level, serializers: { err: serializeError } }, { write });
  },
});
