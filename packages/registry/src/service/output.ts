import { swapStackLimit } from "@muster/internal";
import { formatError, MultiError, type Failure } from "@muster/result";
import { closeSync, fstatSync } from "node:fs";
import { isatty } from "node:tty";

const ignore = (): void => undefined;

/** Writes a report to standard error in full, with the frames that say where each failure arose. */
export function printError(error: unknown): void {
  void write(process.stderr, `${formatError(error, { stack: true, maxShown: Infinity })}\n`);
}

/** Writes a warning about the config to standard error, in the same form as a report. */
export function printWarning(warning: Failure): void {
  const text = formatError(new MultiError([warning])).replace(/^.*/, "Warning");
  void write(process.stderr, `${text}\n`);
}

/** Makes an error without stack frames. Its own would show only `runHost`, and hide its cause's. */
export function withoutFrames<E extends Error>(make: () => E): E {
  const limit = swapStackLimit(0);
  try {
    return make();
  } finally {
    swapStackLimit(limit);
  }
}

/** Resolves when both standard streams are flushed. `process.exit` drops output that is still buffered. */
export function flushOutput(): Promise<unknown> {
  return Promise.all([write(process.stdout, ""), write(process.stderr, "")]);
}

/** For SIGHUP, which usually means that the terminal was closed. It may arrive more than once. */
export function allowClosedTerminal(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", ignore);
  process.off("exit", releaseClosedTerminal).once("exit", releaseClosedTerminal);
}

/**
 * At the exit Node restores the terminal's settings. Node 20 crashes if the terminal is gone,
 * unless its file descriptors are closed.
 */
function releaseClosedTerminal(): void {
  for (const fd of [0, 1, 2]) if (fstatSync(fd).isCharacterDevice() && !isatty(fd)) closeSync(fd);
}

function write(stream: NodeJS.WriteStream, text: string): Promise<unknown> {
  // If the reader has closed the pipe, the stream's error cannot be reported anywhere, so ignore it.
  stream.off("error", ignore).on("error", ignore);
  return new Promise((resolve) => stream.write(text, resolve));
}
