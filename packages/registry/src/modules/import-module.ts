import { isResult, safely } from "@muster/internal";
import { TimeoutError, type AbortError } from "@muster/result";
import { within } from "../waiting/within.js";
import { LoadError } from "./load-error.js";
import type { Module } from "./modules.js";

/** Node puts the file and line of a syntax error above the stack trace, if it gives them at all. */
const PLACE = /^(?:file:..)?(.+:\d+)\n[^]*\nSyntaxError/;

/** Imports one module. Resolves to the error, if there is one, and never rejects. */
export async function startImport([module, load, read]: Module): Promise<LoadError | undefined> {
  try {
    const loaded = await load();
    // `isErr` is not called: on a module that merely exports that name, it could do anything.
    if (isResult(loaded) && "error" in loaded) throw loaded.error;
    read?.(loaded);
    return undefined;
  } catch (cause) {
    // The loaders of `findModules` and `findPlugins` make their own errors, with more exact help.
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- may be the other build's
    if (LoadError.is(cause) && cause.data.module === module) return cause;
    return new LoadError({ module, reason: "failed" }, { cause, help: helpWithPlace(cause) });
  }
}

function helpWithPlace(cause: unknown): string | undefined {
  // A module can throw anything.
  const place = safely(() => PLACE.exec((cause as Error).stack ?? "")?.[1]);
  return place && `Look at ${place}.`;
}

/** Waits for {@link startImport} until the deadline or the signal. */
export async function awaitImport(
  module: string,
  importing: Promise<LoadError | undefined>,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<LoadError | AbortError | undefined> {
  const ending = await within(importing, timeoutMs, signal);
  if (!TimeoutError.is(ending)) return ending;
  const help = "Look for a top-level await that never ends, or raise `timeoutMs`.";
  return new LoadError({ module, reason: "timeout" }, { cause: ending, help });
}
