import type { WriteStream } from "node:tty";
import { count } from "../values/show.js";

export function hasColor(stream: WriteStream): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR;
}

function isTerminal(stream: WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== "dumb";
}

/** A reader such as `head` may leave early. Any other failure to write loses the report. */
export function ignoreClosedPipes(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    console.error(`Cannot write to standard output: ${error.message}`);
    process.exit(2);
  });
}

const REDRAW_MS = 200;
const ERASE_LINE = "\r\x1b[K";

/** A line that counts rows, on a terminal only and only once a check has taken a moment. */
export function progressLine(stream: WriteStream): { show(rows: number): void; clear(): void } {
  let drawnAt = Date.now();
  let isShown = false;
  return {
    show(rows) {
      if (!isTerminal(stream) || Date.now() - drawnAt < REDRAW_MS) return;
      [drawnAt, isShown] = [Date.now(), true];
      stream.write(`${ERASE_LINE}${count(rows, "row")} checked`);
    },
    clear() {
      if (isShown) stream.write(ERASE_LINE);
    },
  };
}
